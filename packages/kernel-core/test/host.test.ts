import { describe, expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { bootOn, callsOf, computes, dispatchesOf, inTurn, jobs, roundRobin, run, scripts } from './support.js';

describe('slices', () => {
  test('are counted in timer interrupts, so one that starts between ticks is short', () => {
    expect(dispatchesOf(bootOn(1), jobs({ a: 0.75, b: 9, c: 1 })).slice(1, 3)).toEqual(['0.75 b@0', '4 c@0']);
  });

  test('or in CPU time, with the same default length', () => {
    const kernel = bootOn(1, () => ({ sliceClock: 'cpu' }));
    expect(dispatchesOf(kernel, jobs({ a: 0.75, b: 9, c: 1 })).slice(1, 3)).toEqual(['0.75 b@0', '4.75 c@0']);
  });

  test('start afresh when the same thread is picked again', () => {
    const program = scripts(
      { a: inTurn(computes(3), (k) => k.thread.yield(), computes(9)), b: computes(1) },
      { b: { at: 3.5 } },
    );
    expect(dispatchesOf(bootOn(1), program)[1]).toBe('7 b@0');
  });

  test.each(['ticks', 'cpu'])('of Infinity %s never end, even after a finite one', (sliceClock) => {
    const kernel = bootOn(1, () => ({ sliceClock, slice: ({ name }) => (name === 'a' ? 2 : Infinity) }));
    expect(dispatchesOf(kernel, jobs({ a: 1, b: 50, c: 1 }))).toEqual(['0 a@0', '1 b@0', '51 c@0']);
  });
});

describe('priority and nice', () => {
  const readings = function* ({ thread, print }) {
    const read = () => print(`${thread.getPriority()} ${thread.current().basePriority} ${thread.getNice()}`);
    read();
    yield* thread.setPriority(63);
    yield* thread.setNice(-20);
    read();
  };

  test('by default the priority that is asked for takes effect', () => {
    expect(run(readings).printed).toEqual(['31 31 0', '63 63 -20']);
    expect(run(scripts({ readings }, { readings: { priority: 0, nice: 20 } })).printed[0]).toBe('0 0 20');
  });

  test('a scheduler that hears the request decides, and sees the new values', () => {
    const seen = [];
    const hooks = () => ({
      priorityRequested: ({ basePriority }) => seen.push(basePriority),
      niceChanged: ({ nice }) => seen.push(nice),
    });
    expect([bootOn(1, hooks).run(readings).printed[1], seen]).toEqual(['31 63 -20', [63, -20]]);
  });

  test("load average and recent CPU are the scheduler's, or 0", () => {
    const program = function* ({ thread, intr, timer, print }) {
      const read = () => print(`${thread.getLoadAvg()} ${thread.getRecentCpu()}`);
      read();
      intr.after(0.5, read);
      yield* timer.sleep(1);
    };
    const kernel = bootOn(1, () => ({ loadAvg: () => 150, recentCpu: ({ id }) => 7 + id }));
    expect([kernel.hasLoadAvg, kernel.run(program).printed]).toEqual([true, ['150 8', '150 0']]);
    expect([bootOn(1).hasLoadAvg, run(program).printed]).toEqual([false, ['0 0', '0 0']]);
  });
});

describe('the host', () => {
  test('tells of the machine, and of the time that is lost with interrupts off', () => {
    let seen;
    const hooks = (host) => ({
      threadExited() {
        seen = [host.frequency, host.cpus, host.cpu, host.ticks, host.now, host.closesTick];
      },
    });
    bootOn(1, hooks, { frequency: 250 }).run(inTurn(computes(1), (k) => k.intr.disable(), computes(2.5)));
    expect(seen).toEqual([250, 1, 0, 1, 3.5, true]);
  });

  test("during a pick, a CPU's thread is the one that is leaving", () => {
    const seen = [];
    const hooks = (host, ready) => ({ pick: () => (seen.push(host.runningOn(0)?.name), ready.pop()) });
    bootOn(1, hooks).run(jobs({ a: 1, b: 1 }));
    expect(seen).toEqual([undefined, 'a', 'b']);
  });

  test('sets nice and priority up to their bounds, and keeps what threadCreated returns', () => {
    const hooks = (host) => ({
      threadCreated(thread) {
        host.setNice(thread, thread.id === 1 ? -20 : 20);
        host.setPriority(thread, thread.id === 1 ? 0 : 63);
        return `data ${thread.id}`;
      },
    });
    const kernel = bootOn(1, hooks);
    kernel.start(jobs({ a: 1, b: 1 }));
    expect(
      kernel.threads().map(({ nice, priority, basePriority, data }) => [nice, priority, basePriority, data]),
    ).toEqual([
      [-20, 0, 31, 'data 1'],
      [20, 63, 31, 'data 2'],
    ]);
  });

  test('reschedules the only CPU, whose thread is enqueued as outranked unless its slice is over', () => {
    const at = (time) => (host) => void host.after(time, () => host.reschedule(0));
    expect(callsOf(['enqueue'], jobs({ a: 5 }), at(1.5))[1]).toBe('1.5 enqueue a outranked');
    expect(callsOf(['enqueue'], jobs({ a: 5 }), at(4))[1]).toBe('4 enqueue a slice');
  });

  test.each([
    ['nice must be an integer from -20 to 20, got 21', (host, thread) => host.setNice(thread, 21)],
    ['a priority must be an integer from 0 to 63, got -1', (host, thread) => host.setPriority(thread, -1)],
    ['an object is no thread of this kernel', (host) => host.setPriority({}, 1)],
    ['an object is no thread of this kernel', (host) => host.setNice({}, 1)],
    ['an object is no thread of this kernel', (host) => host.reorder({})],
    ["a CPU's number must be an integer from 0 to 1, got 2", (host) => host.runningOn(2)],
    ["a CPU's number must be an integer from 0 to 1, got -1", (host) => host.reschedule(-1)],
    ["-mine is not among the plugin's flags", (host) => host.flag({ name: 'mine', default: 1 })],
  ])('refuses: %s', (fault, act) => {
    const { message } = bootOn(2, (host) => ({ threadCreated: (thread) => act(host, thread) })).run(computes(1));
    expect(message).toBe(`threadCreated() of scheduler "plain" threw: ${fault}`);
  });

  // Users store seeds. If this fails, their replays have changed.
  test('draws the same numbers for a seed, and the seed is 0 unless -rs says', () => {
    function draws(...flags) {
      let numbers;
      const draw = (host) => void (numbers = [host.random(), host.random()].map((each) => each * 2 ** 32));
      defineKernel({ schedulers: [roundRobin(draw)] }).boot(flags);
      return numbers;
    }
    expect(draws()).toEqual(draws('-rs=0', '-jitter=5'));
    expect([draws(), draws('-rs=4294967295')]).toMatchInlineSnapshot(`
      [
        [
          2462723854,
          1020716019,
        ],
        [
          920564995,
          4230986166,
        ],
      ]
    `);
  });
});
