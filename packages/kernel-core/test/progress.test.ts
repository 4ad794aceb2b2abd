import { describe, expect, test } from 'vitest';
import { firstAllowedOn, mayRunOn, Queue } from '../src/index.js';
import { bootStack } from './stack-support.js';
import { bootOn, computes, dispatchesOf, inTurn, jobs, scripts, unsliced } from './support.js';

/** The result, or nothing if the run is still going after far more steps than any of these needs. */
function within(steps, kernel, program) {
  kernel.start(program);
  return kernel.step(steps);
}

describe('no scheduler keeps the clock from moving', () => {
  const restless = (_, ready) => ({ enqueue: (thread) => ready.push(thread, thread.id), shouldPreempt: () => true });

  test('by preempting for a thread that an idle CPU may not run', () => {
    const program = jobs({ a: 2, b: 1 }, { b: { at: 1, affinity: [0] } });
    const finished = { outcome: 'finished', stats: { time: 3 } };
    expect(within(1000, bootOn(2, restless), program)).toMatchObject(finished);
    expect(within(1000, bootStack({ cpus: 2, low: restless }), program)).toMatchObject(finished);
  });

  test.each([1, 2, 3, 8])('by answering at random, on %d CPUs, bare or in a stack', { timeout: 30_000 }, (cpus) => {
    for (let seed = 1; seed <= 12; seed++) {
      let state = seed * 7919;
      const below = (n) => (state = (state * 48271) % 2147483647) % n;
      const [preempts, declines, meddles] = [below(3), below(3), below(2)];
      const wayward = (host, ready) => ({
        enqueue: (thread) => ready.push(thread, below(2) * thread.id),
        shouldPreempt: () => (meddles && below(9) === 0 && host.reschedule(below(cpus)), below(2) < preempts),
        pick() {
          if (below(4) < declines) return void (ready.size > 0 && host.after(below(2) / 2, () => {}));
          const thread = firstAllowedOn(ready, host.cpu);
          return thread && ready.remove(thread) ? thread : undefined;
        },
      });
      const options = () => ({ at: below(4) / 2, affinity: below(2) ? [below(cpus)] : undefined });
      const program = jobs({ A: 1, B: 2, c: 1.5, d: 2 }, { A: options(), B: options(), c: options(), d: options() });
      for (const kernel of [bootOn(cpus, wayward), bootStack({ cpus, top: wayward, low: wayward })]) {
        const result = within(5_000_000, kernel, program);
        expect(result?.cause ?? result?.outcome, `seed ${seed}`).toMatch(/^(finished|scheduler)$/);
      }
    }
  });

  test('by timers that each set off a round of preemptions', { timeout: 30_000 }, () => {
    const hooks = (host, ready) => {
      const again = () => void host.after(0, again);
      again();
      return restless(host, ready);
    };
    const pinned = { affinity: [0] };
    expect(within(5_000_000, bootOn(8, hooks), jobs({ a: 1, b: 1 }, { a: pinned, b: pinned }))).toMatchObject({
      method: 'pick',
      message: expect.stringContaining('keeps the CPUs picking'),
    });
  });

  test.each([
    ['slice', () => ({ sliceClock: 'cpu', slice: () => 1e-15 })],
    [
      'after',
      (host) => {
        const again = () => void host.after(1e-9, again);
        again();
      },
    ],
  ])('by tiny steps of %s()', { timeout: 30_000 }, (method, hooks) => {
    expect(within(1e7, bootOn(1, hooks), jobs({ a: 1 }))).toMatchObject({
      method,
      message: expect.stringContaining(
        `has made 1,000,000 ${method === 'slice' ? 'slices' : 'timers'} within one tick`,
      ),
    });
  });

  test('though as many tiny slices may be spread over several ticks', { timeout: 30_000 }, () => {
    let count = 0;
    const hooks = () => ({ sliceClock: 'cpu', slice: () => (++count % 550_000 === 0 ? 1 : 1e-9) });
    expect(bootOn(1, hooks).run(jobs({ a: 2 })).outcome).toBe('finished');
  });

  test('by ending the slices of threads that spin on several CPUs at one instant', () => {
    const spins = (k) => k.cpu.spin();
    const kernel = bootOn(2, () => ({ sliceClock: 'cpu', slice: () => 0.5 }));
    expect(within(1000, kernel, scripts({ a: spins, b: spins, c: spins }))?.outcome).toBe('finished');
  });
});

describe('a thread is not lost', () => {
  /** Threads run side by side only if their ids are both odd or both even. */
  const gangs = (host, ready) => ({
    pick() {
      const first = ready.peek();
      const others = [0, 1].filter((cpu) => cpu !== host.cpu).flatMap((cpu) => host.runningOn(cpu) ?? []);
      const mayStart = first && mayRunOn(first, host.cpu) && others.every(({ id }) => id % 2 === first.id % 2);
      return mayStart ? ready.pop() : undefined;
    },
  });

  test.each([
    ['exits', computes(2)],
    ['sleeps', inTurn(computes(2), (k) => k.timer.sleep(50))],
  ])('if it waits for a thread on another CPU, which then %s', (_, a) => {
    const program = scripts({ a, b: computes(1) }, { a: { affinity: [0] }, b: { affinity: [1] } });
    for (const kernel of [bootOn(2, gangs), bootStack({ cpus: 2, low: gangs })]) {
      expect(dispatchesOf(kernel, program).slice(0, 2)).toEqual(['0 a@0', '2 b@1']);
    }
  });

  test('if picks hand it on to CPUs that have had their turn', () => {
    let owner = 3;
    const handsDown = (host, ready) => ({
      pick: () => (host.cpu !== owner ? undefined : owner === 0 ? ready.pop() : void owner--),
    });
    expect(dispatchesOf(bootOn(4, handsDown), jobs({ a: 1 }))).toEqual(['0 a@0']);
  });

  test('if they do so with one thread after another', () => {
    let owner = 3;
    const handsDown = (host, ready) => ({
      threadExited: () => void (owner = 3),
      pick: () => (host.cpu !== owner ? undefined : owner === 0 ? ((owner = -1), ready.pop()) : void owner--),
    });
    expect(dispatchesOf(bootOn(4, handsDown), jobs({ a: 1, b: 1, c: 1 }))).toEqual(['0 a@0', '1 b@0', '2 c@0']);
  });

  test('for certain while the scheduler is still being called, and the report says so', () => {
    const { message, method } = bootOn(2, () => ({ pick() {}, tick() {} }), { idleLimit: 5 }).run(jobs({ a: 1 }));
    expect(method).toBe('pick');
    expect(message).toContain('or holds it back for longer than the boot option idleLimit allows');
  });
});

test('a CPU that is rescheduled while a later one is asked about preemption picks at that instant', () => {
  const hooks = unsliced((host) => ({
    shouldPreempt: () => (host.cpu === 1 && host.now === 0.5 && host.reschedule(0), false),
  }));
  expect(dispatchesOf(bootOn(2, hooks), jobs({ a: 3, b: 3, c: 1 }, { c: { at: 0.5 } }))[2]).toBe('0.5 c@0');
});

test('firstAllowedOn does not look at each thread that is pinned elsewhere', () => {
  let looks = 0;
  const threadOn = (id, cpus) => ({
    id,
    get affinity() {
      looks++;
      return cpus;
    },
  });
  const queue = new Queue();
  for (let id = 0; id < 5000; id++) queue.push(threadOn(id, [0]));
  for (const id of [5000, 5001]) queue.push(threadOn(id, id % 2 ? undefined : [1, 2]));
  expect([0, 1, 3].map((cpu) => firstAllowedOn(queue, cpu).id)).toEqual([0, 5000, 5001]);
  looks = 0;
  expect(firstAllowedOn(queue, 1, ({ id }) => id % 2 === 1).id).toBe(5001);
  expect(looks).toBeLessThan(100);
});
