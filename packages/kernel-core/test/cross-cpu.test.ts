import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mayRunOn } from '../src/index.js';
import { bootOn, byPriority, computes, dispatchesOf, inTurn, jobs, logging, scripts, unsliced } from './support.js';

const deafFor = (ticks) =>
  inTurn(
    (k) => k.intr.disable(),
    computes(ticks),
    (k) => k.intr.enable(),
  );

describe('what happens on one CPU preempts another', () => {
  const preemptsB = (wanted) =>
    unsliced(() => ({ shouldPreempt: ({ name }, cause) => name === 'b' && cause === wanted }));
  const busy = inTurn(
    computes(1.5),
    (k) => k.thread.create('new', () => k.cpu.compute(1)),
    (k) => k.thread.setNice(1),
    (k) => k.thread.yieldIfOutranked(),
    computes(3),
  );

  test.each(['create', 'priority', 'wake'])('for the cause %s, among several at one instant', (cause) => {
    const program = scripts({ a: busy, b: computes(3) });
    expect(dispatchesOf(bootOn(2, preemptsB(cause)), program)[2]).toBe('1.5 new@1');
  });

  test.each(['tick', 'wake'])('for the cause %s, when a thread arrives on a tick', (cause) => {
    const program = jobs({ a: 9, b: 9, c: 1 }, { c: { at: 2 } });
    expect(dispatchesOf(bootOn(2, preemptsB(cause)), program)[2]).toBe('2 c@1');
  });

  test('each cause is put once to each CPU, and is then forgotten', () => {
    const log = [];
    const program = jobs({ a: 1.5, b: 1.5, c: 0, d: 0 }, { c: { at: 0.5 }, d: { at: 0.5 } });
    const twoTimers = unsliced((host) => void [0.75, 0.75].forEach((time) => host.after(time, () => {})));
    bootOn(2, logging(log, ['shouldPreempt'], twoTimers)).run(program);
    expect(log.map((call) => call.replace(' shouldPreempt', ''))).toEqual([
      ...['0.5 a wake', '0.5 b wake', '0.75 a wake', '0.75 b wake'],
      ...['1 a tick', '1 b tick'],
    ]);
  });

  test('a CPU that has picked since is not asked', () => {
    const log = [];
    const hooks = () => ({ slice: ({ name }) => (name === 'a' ? 1 : 9) });
    bootOn(2, logging(log, ['shouldPreempt'], hooks)).run(jobs({ a: 2, b: 1.5, c: 0.5 }));
    expect(log).toEqual(['1 shouldPreempt b tick']);
  });

  test('an exit that wakes two joiners preempts a worse thread for the second', () => {
    const main = function* ({ thread, cpu }) {
      const worker = yield* thread.create('worker', () => cpu.compute(1.5), { affinity: [0] });
      const joiner = inTurn(
        () => thread.join(worker),
        () => cpu.compute(1),
      );
      yield* thread.create('joiner', joiner, { priority: 20 });
      yield* thread.create('low', () => cpu.compute(9), { priority: 10, affinity: [1] });
      yield* joiner();
    };
    expect(dispatchesOf(bootOn(2, byPriority), main).slice(4, 6)).toEqual(['1.5 main@0', '1.5 joiner@1']);
  });

  // All within one tick, since a tick would have them asked anyway.
  test('the others are asked again when a CPU that had interrupts off has given way', () => {
    const options = { mid: { priority: 20 }, low: { priority: 10 }, x: { at: 0.25 }, y: { at: 0.25 } };
    const program = scripts({ mid: computes(9), low: deafFor(0.75), x: computes(1), y: computes(1) }, options);
    expect(dispatchesOf(bootOn(2, byPriority), program).slice(2, 4)).toEqual(['0.75 x@1', '0.75 y@0']);
  });

  test('a thread that yields to a pinned one takes the CPU of a worse one', () => {
    const mid = inTurn(computes(1.5), (k) => k.thread.yield(), computes(1));
    const options = { low: { priority: 10 }, pinned: { affinity: [0] } };
    const program = scripts({ mid, low: computes(9), pinned: computes(1) }, options);
    expect(dispatchesOf(bootOn(2, byPriority), program).slice(2, 4)).toEqual(['1.5 pinned@0', '1.5 mid@1']);
  });

  test('a CPU that comes free at that very instant spares the others', () => {
    const options = { low: { priority: 10 }, high: { priority: 40, at: 1.5 } };
    const program = jobs({ done: 1.5, low: 9, high: 1 }, options);
    expect(dispatchesOf(bootOn(2, byPriority), program)).toEqual(['0 done@0', '0 low@1', '1.5 high@0']);
  });
});

test('under priorities, the best threads always run as far as affinity allows, and no CPU is wasted', () => {
  const quarters = fc.nat(10).map((count) => count / 4);
  const step = fc.tuple(fc.constantFrom('compute', 'compute', 'sleep', 'yield', 'priority', 'wait', 'up'), quarters);
  const thread = fc.record({
    at: quarters,
    priority: fc.nat(5),
    affinity: fc.option(fc.subarray([0, 1, 2], { minLength: 1 }), { nil: undefined, freq: 2 }),
    steps: fc.array(step, { minLength: 2, maxLength: 6 }),
  });
  const property = fc.property(fc.array(thread, { minLength: 4, maxLength: 8 }), (threads) => {
    const wrong = [];
    const watched = (host, ready) => ({
      ...byPriority(host, ready),
      charge(running) {
        for (const each of ready) {
          if (mayRunOn(each, host.cpu) && each.priority > running.priority) wrong.push(`${each.name} at ${host.now}`);
        }
      },
    });
    const { outcome, stats } = bootOn(3, watched).run({
      arrivals({ cpu, timer, thread, sync }) {
        const semaphore = sync.semaphore(0);
        const calls = {
          compute: cpu.compute,
          sleep: (ticks) => timer.sleepUntil(timer.now() + ticks),
          yield: thread.yield,
          priority: (ticks) => thread.setPriority(Math.round(ticks * 2)),
          wait: (ticks) => semaphore.downWithin(ticks),
          up: () => semaphore.up(),
        };
        return threads.map(({ steps, ...options }, i) => ({
          ...options,
          name: `t${i}`,
          body: inTurn(
            ...steps.map(
              ([call, ticks]) =>
                () =>
                  calls[call](ticks),
            ),
          ),
        }));
      },
    });
    expect([outcome, wrong, stats.wasted]).toEqual(['finished', [], 0]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('an idle CPU that was given nothing is asked again', () => {
  /** CPU 1 is given nothing until `open` is called. */
  const gated = (more) =>
    unsliced((host, ready) => {
      let isOpen = false;
      const pick = () => (host.cpu === 0 || isOpen ? ready.pop() : undefined);
      return { pick, ...more(host, () => (isOpen = true)) };
    });
  const second = (more, program = jobs({ a: 5, b: 1 })) => dispatchesOf(bootOn(2, gated(more)), program)[1];

  test('after a tick that the scheduler heard', () => {
    expect(second((host, open) => ({ tick: () => host.ticks === 2 && open() }))).toBe('2 b@1');
  });

  test("after the scheduler's timer", () => {
    expect(second((host, open) => void host.after(1.5, open))).toBe('1.5 b@1');
  });

  test('when a thread becomes ready', () => {
    const program = jobs({ a: 5, b: 1, c: 1 }, { c: { at: 1.5 } });
    expect(second((_, open) => ({ threadCreated: ({ name }) => name === 'c' && open() }), program)).toBe('1.5 b@1');
  });

  test('when the scheduler reschedules it', () => {
    const program = scripts({ a: inTurn(computes(1.5), (k) => k.thread.setNice(1), computes(5)), b: computes(1) });
    expect(second((host, open) => ({ niceChanged: () => (open(), host.reschedule(1)) }), program)).toBe('1.5 b@1');
  });

  test('when another CPU has taken a thread', () => {
    const program = jobs({ a: 1.5, b: 5, c: 1 });
    const opensAtExit = (_, open) => ({ threadExited: open });
    expect(dispatchesOf(bootOn(2, gated(opensAtExit)), program)).toEqual(['0 a@0', '1.5 b@0', '1.5 c@1']);
  });

  test('but not just because time passes', () => {
    const log = [];
    bootOn(
      2,
      logging(
        log,
        ['pick'],
        gated(() => ({})),
      ),
    ).run(jobs({ a: 3.5, b: 1 }));
    expect([...new Set(log)]).toEqual(['0 pick', '3.5 pick', '4.5 pick']);
  });
});

describe('a tick that a CPU hears late', () => {
  test('ends its slice, and counts once however many came', () => {
    const kernel = bootOn(2, () => ({ slice: ({ name }) => (name === 'deaf' ? 1 : 9) }));
    const program = scripts({ deaf: inTurn(deafFor(2.5), computes(1)), b: computes(9), c: computes(0.25) });
    let ticks;
    kernel.on('switch', ({ from }) => from.name === 'deaf' && (ticks ??= from.ticks));
    expect([dispatchesOf(kernel, program)[2], ticks]).toEqual(['2.5 c@0', 1]);
  });

  test('may preempt its thread', () => {
    const hooks = unsliced((host) => ({
      shouldPreempt: ({ name, ticks }, cause) => name === 'deaf' && ticks === 1 && cause === 'tick' && host.now < 2,
    }));
    const program = scripts({ deaf: inTurn(deafFor(1.5), computes(1)), b: computes(9), c: computes(1) });
    expect(dispatchesOf(bootOn(2, hooks), program)[2]).toBe('1.5 c@0');
  });

  test("has woken its sleepers on time, on another CPU's turn", () => {
    const sleeper = function* ({ timer, print }) {
      yield* timer.sleep(1);
      print(timer.now());
    };
    expect(bootOn(2).run(scripts({ deaf: deafFor(3), sleeper })).printed).toEqual(['1']);
  });

  test('is closed by the last CPU that has interrupts on', () => {
    const heard = [];
    const hooks = (host) => ({ tick: () => heard.push(`${host.now} ${host.cpu} ${host.closesTick}`) });
    bootOn(3, hooks).run(scripts({ a: computes(1.75), b: computes(1.75), c: deafFor(1.5) }));
    expect(heard).toEqual(['1 0 false', '1 1 true', '1.5 2 false']);
  });
});

describe('turns', () => {
  const says = (name) => (k) => (k.print(name), []);

  test('CPUs act in number order when time has passed, whichever acted last', () => {
    const script = (name, ...bursts) => inTurn(...bursts.map(computes), says(name));
    const program = scripts({ a: script('a', 1), b: script('b', 0.5, 0.5), c: script('c', 0.25, 0.75) });
    expect(bootOn(3).run(program).printed).toEqual(['a', 'b', 'c']);
  });

  test('within an instant the round goes on to higher CPUs before it comes back', () => {
    const waker = inTurn(computes(1.5), (k) => k.semaphore.up(), says('b'));
    const program = scripts(
      { a: inTurn(computes(1), (k) => k.semaphore.down(), says('a')), waker, c: inTurn(computes(1.5), says('c')) },
      { a: { affinity: [0] } },
      ({ sync }) => ({ semaphore: sync.semaphore(0) }),
    );
    expect(bootOn(3).run(program).printed).toEqual(['b', 'c', 'a']);
  });

  test('the scheduler is charged for each CPU, as that CPU', () => {
    const charges = [];
    const hooks = (host) => ({ charge: ({ name }, ticks) => charges.push(`${name} ${ticks} on ${host.cpu}`) });
    bootOn(3, hooks).run(jobs({ a: 0.25, b: 0.75 }));
    expect(charges).toEqual(['a 0.25 on 0', 'b 0.25 on 1', 'b 0.5 on 1']);
  });
});

test('a CPU that gives way does so before the next is asked, so one newcomer preempts only one thread', () => {
  const log = [];
  const eager = (_host, ready) => ({ slice: () => Infinity, shouldPreempt: () => ready.peek().name === 'new' });
  bootOn(2, logging(log, ['enqueue'], eager)).run(jobs({ a: 2, b: 2, new: 1 }, { new: { at: 0.5 } }));
  expect(log.filter((call) => call.endsWith('outranked'))).toEqual(['0.5 enqueue a outranked']);
});

test("a tick that one CPU hears late does not end another's spin", () => {
  const late = inTurn(
    (k) => k.intr.disable(),
    computes(1.5),
    (k) => k.intr.enable(),
    computes(1),
  );
  const spinner = inTurn(
    computes(1.25),
    (k) => k.cpu.spin(),
    (k) => (k.print(k.timer.now()), []),
  );
  expect(bootOn(2).run(scripts({ spinner, late })).printed).toEqual(['2']);
});

test('a CPU whose switch is due, and held back, is not asked about another', () => {
  const asked = [];
  const masked = inTurn(
    computes(0.5),
    (k) => k.intr.disable(),
    computes(1),
    (k) => k.intr.enable(),
  );
  const cpuSlices = (host) => ({
    shouldPreempt: (running) => void asked.push(`${host.now} ${running.name}`),
    sliceClock: 'cpu',
    slice: ({ name }) => (name === 'masked' ? 0.75 : 9),
  });
  bootOn(2, cpuSlices).run(scripts({ masked, other: computes(1.5), waiting: computes(0) }));
  expect(new Set(asked.filter((each) => each.startsWith('1 ')))).toEqual(new Set(['1 other']));
});

test('the other CPUs hear of a joiner as of a wake-up', () => {
  const causes = new Set();
  function* main({ thread, cpu }) {
    const child = yield* thread.create('child', () => cpu.compute(0.5));
    for (const name of ['a', 'b']) yield* thread.create(name, () => cpu.compute(0.75));
    yield* thread.join(child);
  }
  bootOn(2, (host) => ({ shouldPreempt: (_, cause) => void (host.now === 0.5 && causes.add(cause)) })).run(main);
  expect([...causes]).toEqual(['wake']);
});
