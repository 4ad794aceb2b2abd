import { describe, expect, test } from 'vitest';
import { defineKernel, isOutranked, stackSchedulers } from '../src/index.js';
import { sharedRobin } from './support.js';

const keyOf = (thread) => -thread.priority;
const robin = (hooks = {}) => sharedRobin((_host, ready) => ({ withdraw: (thread) => ready.remove(thread), ...hooks }));
const byPriority = () =>
  sharedRobin((host, ready) => ({
    enqueue: (thread) => ready.push(thread, keyOf(thread)),
    withdraw: (thread) => ready.remove(thread),
    shouldPreempt: (running) => isOutranked(host, ready, running, keyOf),
  }));

const alone = (plugin) => stackSchedulers({ name: 'stack', classes: [{ plugin }] });
/** The upper class takes the priorities from `least` up. */
const over = (upper, lower, least = 40) =>
  stackSchedulers({
    name: 'stack',
    classes: [
      { plugin: upper, label: 'upper', takes: ({ basePriority }) => basePriority >= least },
      { plugin: lower, label: 'lower' },
    ],
  });

function printedUnder(plugin, program, cpus = 1) {
  const { report, printed } = defineKernel({ schedulers: [plugin], cpus })
    .boot()
    .run(program);
  expect(report).toBe('');
  return printed;
}

describe('a holder that drops back to its own class', () => {
  const holder = (letGo) =>
    function* (api) {
      const { thread, sync, intr, cpu, timer, print } = api;
      const lock = sync.customLock();
      lock.setHolder(thread.current());
      function* wait() {
        yield* intr.disable();
        yield* thread.block({ on: lock });
        yield* intr.enable();
        print(`waiter at ${timer.now()}`);
      }
      const waiter = yield* thread.create('waiter', wait, { priority: 40 });
      yield* letGo(api, lock, waiter) ?? [];
      yield* cpu.compute(0.5);
      print('holder');
      yield* cpu.compute(9);
    };
  const printedAfter = (letGo) => printedUnder(over(robin(), robin()), holder(letGo));

  test('is not preempted by unblock, but by the next tick', () => {
    expect(printedAfter(({ thread }, _lock, waiter) => thread.unblock(waiter))).toEqual(['holder', 'waiter at 1']);
  });

  test('is not preempted by setHolder', () => {
    function handOver({ thread }, lock, waiter) {
      lock.setHolder(undefined);
      thread.unblock(waiter);
    }
    expect(printedAfter(handOver)).toEqual(['holder', 'waiter at 1']);
  });

  test('leaves its CPU to change class, though no higher thread is ready', () => {
    function letGo({ thread, print, timer }, lock) {
      lock.setHolder(undefined);
      return thread.create('peer', function* () {
        print(`peer at ${timer.now()}`);
      });
    }
    expect(printedAfter(letGo)).toEqual(['peer at 0', 'holder']);
  });

  test('gives way in yieldIfOutranked', () => {
    function unblockAndYield({ thread }, _lock, waiter) {
      thread.unblock(waiter);
      return thread.yieldIfOutranked();
    }
    expect(printedAfter(unblockAndYield)).toEqual(['waiter at 0', 'holder']);
  });
});

describe('on two CPUs', () => {
  const pinnedBehindFree = (priority) =>
    function* ({ thread, cpu, print }) {
      yield* thread.create('free', () => cpu.compute(1), { priority });
      function* pinned() {
        print('pinned');
      }
      yield* thread.create('pinned', pinned, { priority: 50, affinity: [0] });
      print('main');
    };

  test('a pinned thread preempts at once, though another of its class is bound for an idle CPU', () => {
    expect(printedUnder(alone(byPriority()), pinnedBehindFree(20), 2)).toEqual(['pinned', 'main']);
    expect(printedUnder(over(byPriority(), robin()), pinnedBehindFree(40), 2)).toEqual(['pinned', 'main']);
  });

  const besideLowerClass = (main) =>
    function* (api) {
      yield* api.thread.create('low', () => api.cpu.compute(9), { priority: 0 });
      yield* api.cpu.compute(0.5);
      yield* main(api);
    };
  const stack = over(byPriority(), robin(), 10);

  test("or for a lower class's CPU", () => {
    expect(printedUnder(stack, besideLowerClass(pinnedBehindFree(20)), 2)).toEqual(['pinned', 'main']);
  });

  test("a thread takes a lower class's CPU rather than one of its own class", () => {
    function* main({ thread, cpu, print }) {
      function* high() {
        print(`high on ${thread.current().cpu}`);
      }
      yield* thread.create('high', high, { priority: 50 });
      print('main');
      yield* cpu.compute(1);
    }
    expect(printedUnder(stack, besideLowerClass(main), 2)).toEqual(['main', 'high on 1']);
  });
});

describe('quiet ticks are jumped over', () => {
  function stepsUnder(plugin, program) {
    const kernel = defineKernel({ schedulers: [plugin] }).boot();
    kernel.start(program);
    let steps = 1;
    while (!kernel.step(1)) steps++;
    return steps;
  }

  test('if a class has a tick hook that is undefined', () => {
    const stack = over(robin({ tick: undefined }), robin());
    expect(stepsUnder(stack, ({ timer }) => timer.sleep(10_000))).toBeLessThan(20);
  });

  test('while a thread is ready, if the only class never preempts', () => {
    function* main({ thread, cpu }) {
      yield* thread.create('next', function* () {});
      yield* cpu.compute(10_000);
    }
    expect(stepsUnder(alone(robin({ slice: () => Infinity })), main)).toBeLessThan(20);
  });
});
