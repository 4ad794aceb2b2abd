import { defineKernel, stackSchedulers } from '@pintos-ts/kernel-core';
import { classic, hrrn, ljf, lrtf, mlfq, mlq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { dm, edf, llf, rm } from '@pintos-ts/sched-realtime';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

// Every bundled scheduler, crossed with stacks, several CPUs, switch costs and the kernel's short cuts.

const PLUGINS = [
  ...[priority(), mlfqs(), ...classic(), priorityNp(), priorityP(), priorityRr()],
  ...[hrrn(), mlfq(), edf(), rm(), cfs(), ljf(), lrtf(), mlq(), dm(), llf()],
];
const CASES = [
  ...PLUGINS.map((plugin) => ({ plugin, flags: [] })),
  { plugin: priority(), flags: ['handout'] },
  { plugin: mlfqs(), flags: ['inherit'] },
  ...[edf(), rm()].map((plugin) => ({ plugin, flags: ['donate'] })),
  { plugin: mlfq(), flags: ['quanta=0.5,2,7', 'boost=9', 'stay', 'iobump'] },
];

const alone = (plugin) => stackSchedulers({ name: 'stack', classes: [{ plugin, label: 'own' }] });
/** Threads above the default priority are in the upper class. The class `own` gets the flags. */
const stackOf = (upper, lower, own) =>
  stackSchedulers({
    name: 'stack',
    classes: [
      { plugin: upper, label: own === 'upper' ? 'own' : 'other', takes: ({ basePriority }) => basePriority > 31 },
      { plugin: lower, label: own === 'lower' ? 'own' : 'other' },
    ],
  });

const between = (min, max) => fc.integer({ min, max });
const duration = fc.oneof(
  { weight: 5, arbitrary: between(1, 24).map((quarters) => quarters / 4) },
  { weight: 1, arbitrary: between(20, 120) },
);
const ACTIONS = ['compute', 'compute', 'sleep', 'yield', 'lock', 'timedWait', 'up', 'priority', 'nice', 'create'];
const traits = fc.record({
  priority: between(30, 33),
  nice: between(-5, 5),
  params: fc.record({ period: between(5, 9), burst: between(1, 20), tickets: between(1, 200), queue: between(1, 3) }),
  pin: fc.option(fc.nat(3), { freq: 2 }),
});
const step = fc.record({ action: fc.constantFrom(...ACTIONS), ticks: duration, traits });
const threads = fc.array(fc.record({ at: fc.nat(12).map((n) => n / 2), traits, steps: fc.array(step) }), {
  minLength: 2,
  maxLength: 6,
});
const machine = fc.record({ cpus: fc.constantFrom(1, 2, 3), switchCost: fc.constantFrom(0, 0, 0.25) });
const shape = fc.record({
  other: fc.constantFrom(...PLUGINS),
  place: fc.constantFrom('bare', 'upper', 'lower'),
});

const placed = (plugin, { other, place }) =>
  place === 'bare' ? plugin : place === 'upper' ? stackOf(plugin, other, place) : stackOf(other, plugin, place);
const optionsOf = ({ pin, ...rest }, cpus) => ({ ...rest, affinity: pin === null ? undefined : [pin % cpus] });

const programOf = (threads) => ({
  arrivals({ thread, cpu, timer, sync, print }) {
    const [lock, semaphore] = [sync.lock(), sync.semaphore(0)];
    const actions = {
      compute: (ticks) => cpu.compute(ticks),
      sleep: (ticks) => timer.sleep(Math.ceil(ticks)),
      yield: () => thread.yield(),
      timedWait: (ticks) => semaphore.downWithin(ticks),
      up: () => semaphore.up(),
      priority: (_, { priority }) => thread.setPriority(priority),
      nice: (_, { nice }) => thread.setNice(nice),
      create: (ticks, traits) => thread.create('child', () => cpu.compute(ticks), optionsOf(traits, cpu.count)),
      *lock(ticks) {
        yield* lock.acquire();
        yield* cpu.compute(ticks);
        yield* lock.release();
      },
    };
    return threads.map(({ at, traits, steps }, index) => ({
      name: `t${index}`,
      at,
      ...optionsOf(traits, cpu.count),
      *body() {
        for (const { action, ticks, traits } of steps) {
          yield* actions[action](ticks, traits);
          print(`t${index} ${timer.now()} ${thread.getPriority()} ${thread.getRecentCpu()} ${thread.getLoadAvg()}`);
        }
      },
    }));
  },
});

function boot(plugin, flags, options, devices = []) {
  const prefix = plugin.name === 'stack' ? '-own.' : '-';
  return defineKernel({ schedulers: [plugin], devices }).boot(
    flags.map((flag) => prefix + flag),
    options,
  );
}

function storyOf(kernel, program) {
  const switches = [];
  kernel.on('switch', ({ time, cpu, to, reason }) => switches.push(`${time} ${to.id}@${cpu} ${reason}`));
  const { report, printed, stats } = kernel.run(program);
  expect(report).toBe('');
  return { switches, printed, stats };
}

/** It acts on every tick, to no effect, which leaves the kernel no quiet tick to skip. */
const metronome = {
  name: 'metronome',
  line: 5,
  attach(bus) {
    const beat = () => bus.after(1, beat);
    beat();
  },
};

/** With every CPU busy, a thread unblocks waiters and works on for less than a tick. Returns who lost a CPU meanwhile. */
function preemptedByUnblock(kernel, { waker, waiters, onLock }) {
  const preempted = [];
  let isWatching = false;
  kernel.on('switch', ({ from, reason }) => isWatching && reason === 'outranked' && preempted.push(from.name));
  const { report } = kernel.run(function* ({ thread, cpu, timer, sync, intr }) {
    const lock = onLock ? sync.customLock() : undefined;
    function* wait() {
      yield* intr.disable();
      yield* thread.block({ on: lock });
    }
    function* wake() {
      lock?.setHolder(thread.current());
      const blocked = [];
      for (const traits of waiters) blocked.push(yield* thread.create('waiter', wait, optionsOf(traits, cpu.count)));
      yield* timer.sleep(5);
      const own = thread.current().cpu;
      for (let other = 0; other < cpu.count; other++) {
        if (other !== own) yield* thread.create('busy', () => cpu.compute(500), { affinity: [other] });
      }
      yield* timer.sleep(1);
      yield* cpu.compute(Math.ceil(timer.now()) - timer.now() + 0.25);
      isWatching = true;
      for (const waiter of blocked) thread.unblock(waiter);
      yield* cpu.compute(0.125);
      isWatching = false;
    }
    yield* thread.join(yield* thread.create('waker', wake, { ...optionsOf(waker, cpu.count), affinity: [0] }));
  });
  expect(report).toBe('');
  return preempted;
}

const RUNS = { seed: 1, numRuns: 30 };

describe.each(CASES)('$plugin.name $flags', ({ plugin, flags }) => {
  test('a stack of one class is the bare scheduler', () => {
    const property = fc.property(machine, threads, (machine, threads) => {
      const [bare, stacked] = [plugin, alone(plugin)].map((each) =>
        storyOf(boot(each, flags, machine), programOf(threads)),
      );
      expect(stacked).toEqual(bare);
    });
    fc.assert(property, RUNS);
  });

  test('skipping ticks changes nothing, bare or in a stack', () => {
    const property = fc.property(shape, machine, threads, (shape, machine, threads) => {
      const [skipping, stepping] = [[], [metronome]].map((devices) =>
        storyOf(boot(placed(plugin, shape), flags, machine, devices), programOf(threads)),
      );
      expect(skipping).toEqual(stepping);
    });
    fc.assert(property, RUNS);
  });

  test('thread.unblock never preempts, bare or in a stack', () => {
    const scene = fc.record({
      waker: traits,
      waiters: fc.array(traits, { minLength: 1, maxLength: 3 }),
      onLock: fc.boolean(),
    });
    const property = fc.property(shape, between(1, 3), scene, (shape, cpus, scene) => {
      expect(preemptedByUnblock(boot(placed(plugin, shape), flags, { cpus }), scene)).toEqual([]);
    });
    fc.assert(property, RUNS);
  });
});
