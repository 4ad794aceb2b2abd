import { describe, expect, test } from 'vitest';
import { defineKernel, defineScheduler, Queue } from '../src/index.js';
import { bootOn, dispatchesOf, jobs, probe, roundRobin, sharedRobin } from './support.js';

test('threads compute at the same time, and every CPU counts each tick', () => {
  const { stats } = bootOn(3).run(jobs({ a: 10, b: 2.5 }));
  expect(stats).toEqual({ time: 10, ticks: 10, idleTicks: 18, kernelTicks: 12, busy: [10, 2.5, 0], wasted: 0 });
});

test('when slices end together, each CPU enqueues and picks before the next does', () => {
  expect(dispatchesOf(bootOn(2), jobs({ a: 6, b: 6, c: 6 })).slice(0, 4)).toEqual(['0 a@0', '0 b@1', '4 c@0', '4 a@1']);
});

test('a thread whose slice ends as another arrives keeps its CPU, if one is idle', () => {
  expect(dispatchesOf(bootOn(2), jobs({ a: 6, b: 1 }, { b: { at: 4 } }))).toEqual(['0 a@0', '4 b@1']);
  const idleAgain = jobs({ a: 10, b: 1, c: 1, d: 1 }, { d: { at: 8 } });
  expect(dispatchesOf(bootOn(2), idleAgain)).toEqual(['0 a@0', '0 b@1', '1 c@1', '8 d@1']);
});

test('a thread keeps to its affinity', () => {
  const program = jobs({ a: 2, b: 2, c: 2 }, { a: { affinity: [1] }, b: { affinity: [1] } });
  expect(dispatchesOf(bootOn(2), program)).toEqual(['0 c@0', '0 a@1', '2 b@1']);
});

test('a pick does not look at every thread that is pinned to another CPU', () => {
  const count = 2000;
  let looks = 0;
  const counted = (thread) => {
    const { affinity } = thread;
    Object.defineProperty(thread, 'affinity', { get: () => (looks++, affinity) });
  };
  const program = {
    arrivals: ({ cpu }) =>
      Array.from({ length: count }, (_, i) => ({
        name: 'pinned',
        affinity: [i < count / 2 ? 0 : 1],
        body: () => cpu.compute(1),
      })),
  };
  const { stats } = bootOn(3, () => ({ threadCreated: counted })).run(program);
  expect(stats.busy).toEqual([count / 2, count / 2, 0]);
  expect(looks / count).toBeLessThan(count / 8);
});

test('waking threads go back to their last CPUs, in whatever order they wake', () => {
  const program = {
    arrivals: ({ cpu, timer }) =>
      [3, 2, 1].map((work, i) => ({
        name: 'abc'[i],
        *body() {
          yield* cpu.compute(work);
          yield* timer.sleepUntil(i === 0 ? 9 : 5);
        },
      })),
  };
  expect(dispatchesOf(bootOn(4), program).slice(3)).toEqual(['5 b@1', '5 c@2', '9 a@0']);
});

describe('a waking thread goes back to its last CPU', () => {
  const napper = ({ cpu, timer }, name, at, affinity) => ({
    name,
    at,
    affinity,
    *body() {
      yield* cpu.compute(2);
      yield* timer.sleepUntil(5);
      yield* cpu.compute(1);
    },
  });

  test('if a pinned thread ahead of it can go elsewhere', () => {
    const arrivals = (api) => [napper(api, 'a', 0), napper(api, 'b', 5, [0, 1])];
    expect(dispatchesOf(bootOn(2), { arrivals })).toEqual(['0 a@0', '5 a@0', '5 b@1']);
  });

  test('but not if that one has nowhere else', () => {
    const arrivals = (api) => [napper(api, 'a', 0), napper(api, 'b', 5, [0])];
    expect(dispatchesOf(bootOn(2), { arrivals })).toEqual(['0 a@0', '5 b@0', '5 a@1']);
  });

  test('if one ahead of it could use that CPU, but has its own to go back to', () => {
    const squatter = ({ cpu }) => ({ name: 'squatter', body: () => cpu.compute(1) });
    const arrivals = (api) => [squatter(api), napper(api, 'a', 0, [1, 2]), napper(api, 'b', 0.5, [0, 2])];
    expect(dispatchesOf(bootOn(3), { arrivals }).slice(3)).toEqual(['5 a@1', '5 b@2']);
  });
});

describe('interrupts', () => {
  const deaf = (ticks) => (api) =>
    function* () {
      yield* api.intr.disable();
      yield* api.cpu.compute(ticks);
      yield* api.intr.enable();
    };
  const programOf = (...bodies) => ({
    arrivals: (api) => bodies.map((body, i) => ({ name: `t${i}`, body: body(api) })),
  });

  test('a tick is lost only if every CPU has them off', () => {
    expect(bootOn(2).run(programOf(deaf(5.5))).stats).toMatchObject({ ticks: 5, idleTicks: 5, kernelTicks: 1 });
    expect(bootOn(2).run(programOf(deaf(5.5), deaf(3.5))).stats.ticks).toBe(3);
  });

  test('a device interrupts the lowest CPU that has them on', () => {
    const listener = (api) =>
      function* () {
        api.intr.register(probe.line, () => api.print(`${api.timer.now()} on ${api.thread.current().cpu}`));
        for (const delay of [0.5, 2.5]) api.port(probe).after(delay, api.port(probe).raise);
        yield* api.cpu.compute(3);
      };
    expect(bootOn(3).run(programOf(deaf(2), listener)).printed).toEqual(['0.5 on 1', '2.5 on 0']);
  });

  test('a scheduler hears each CPU, and can tell which call closes the tick', () => {
    const heard = [];
    const hooks = (host) => ({ tick: (t) => heard.push(`${host.now} ${host.cpu} ${t?.name} ${host.closesTick}`) });
    bootOn(3, hooks).run(
      programOf(
        ({ cpu }) =>
          () =>
            cpu.compute(1.75),
        deaf(1.5),
      ),
    );
    expect(heard).toEqual(['1 0 t0 false', '1 2 undefined true', '1.5 1 t1 false']);
  });

  test('spin returns at the tick on every CPU', () => {
    const spinner = ({ cpu, timer, print }) =>
      function* () {
        yield* cpu.spin();
        yield* cpu.spin();
        print(timer.now());
      };
    const program = programOf(
      spinner,
      ({ cpu }) =>
        () =>
          cpu.compute(0.5),
      spinner,
    );
    expect(bootOn(3).run(program).printed).toEqual(['2', '2']);
  });
});

describe('costs', () => {
  test('a switch costs time before the slice, which the scheduler does not see', () => {
    let charged = 0;
    const kernel = bootOn(1, () => ({ charge: (_, ticks) => (charged += ticks) }), { switchCost: 1 });
    const used = [];
    kernel.on('exit', ({ thread }) => used.push(thread.cpuTime));
    expect(dispatchesOf(kernel, jobs({ a: 6, b: 6 }))).toEqual(['0 a@0', '4 b@0', '9 a@0', '12 b@0']);
    expect([kernel.now, charged, used]).toEqual([15, 12, [6, 6]]);
  });

  test('overhead is not preempted, and the same thread pays nothing after an idle spell', () => {
    const kernel = bootOn(1, () => ({ shouldPreempt: (_, cause) => cause === 'wake' }), { switchCost: 2 });
    const program = jobs({ a: 1, b: 1, c: 1 }, { c: { at: 1.5 } });
    expect(dispatchesOf(kernel, program)).toEqual(['0 a@0', '1 b@0', '3 c@0', '6 b@0']);
    expect(bootOn(1, undefined, { switchCost: 2 }).run(({ timer }) => timer.sleep(3)).stats.time).toBe(3);
  });

  test('a migration adds its own cost', () => {
    const kernel = bootOn(2, undefined, { switchCost: 0.25, migrationCost: 0.5 });
    const costs = [];
    kernel.on('switch', ({ to, overhead }) => to.isIdle || costs.push(`${to.name} ${overhead}`));
    kernel.run(jobs({ a: 5, b: 5, c: 5 }));
    expect(costs.slice(0, 4)).toEqual(['a 0', 'b 0', 'c 0.25', 'a 0.75']);
  });
});

describe('the contract', () => {
  const onlyOn =
    (cpu, more = {}) =>
    (host, ready) => ({ pick: () => (host.cpu === cpu ? ready.pop() : undefined), ...more });

  test('a CPU may be given nothing, and that is measured', () => {
    expect(bootOn(3, onlyOn(1)).run(jobs({ a: 2, b: 3 }, { b: { affinity: [0, 1] } })).stats).toMatchObject({
      busy: [0, 5, 0],
      wasted: 2,
    });
  });

  test('a thread that nothing will ever run is lost', () => {
    expect(bootOn(2, onlyOn(7)).run(jobs({ a: 1 }))).toMatchObject({ method: 'pick', stats: { time: 0 } });
    const { message, stats } = bootOn(2, onlyOn(7, { tick() {} }), { idleLimit: 50 }).run(jobs({ a: 1 }));
    expect([message, stats.time]).toEqual([expect.stringContaining('nothing for 50 ticks while "a" is ready'), 50]);
  });

  test('a pick outside the affinity is a breach', () => {
    const { message } = bootOn(2, onlyOn(0)).run(jobs({ a: 1 }, { a: { affinity: [1] } }));
    expect(message).toContain('returned "a" for CPU 0, but its affinity is [1]');
  });

  test('a scheduler can make another CPU pick again', () => {
    const kernel = bootOn(2, (host, ready) => ({
      enqueue(thread) {
        ready.push(thread);
        if (thread.name === 'c' && host.runningOn(1).name === 'b') host.reschedule(1);
      },
    }));
    expect(dispatchesOf(kernel, jobs({ a: 3, b: 3, c: 1 }, { c: { at: 0.5 } })).slice(2)).toEqual([
      '0.5 c@1',
      '1.5 b@1',
    ]);
  });

  test('CPUs that reschedule each other for ever end in a panic', () => {
    const restless = (host, ready) => ({
      enqueue(thread) {
        ready.push(thread);
        for (const cpu of [0, 1]) host.reschedule(cpu);
      },
    });
    expect(bootOn(2, restless).run(jobs({ a: 2, b: 2, c: 2 }, { c: { at: 1 } }))).toMatchObject({
      method: 'enqueue',
      message: expect.stringContaining('with no thread getting to run'),
    });
  });

  test('a policy that always preempts still lets time pass', () => {
    const program = jobs({ a: 3, b: 3, c: 3, d: 3 }, { a: { affinity: [0] }, b: { affinity: [1, 2] } });
    expect(bootOn(3, () => ({ shouldPreempt: () => true })).run(program).outcome).toBe('finished');
  });

  test('only a plugin that says so gets several CPUs, and its wrappers do not inherit that', () => {
    const base = sharedRobin();
    const create = (host) => base.create(host);
    const boot = (plugin) => () => defineKernel({ schedulers: [plugin] }).boot([], { cpus: 2 });
    const changed = Object.assign(sharedRobin(), { create });
    for (const plugin of [roundRobin(), { ...base }, defineScheduler({ ...base, create }), changed]) {
      expect(boot(plugin)).toThrow('add multiCpu: true');
    }
    expect(boot(defineScheduler({ ...base, create, multiCpu: true }))).not.toThrow();
  });

  test('pickFrom takes a host that knows nothing of CPUs', () => {
    const { enqueue, pick } = sharedRobin().create({});
    const thread = new Queue();
    enqueue(thread);
    expect(pick()).toBe(thread);
  });
});

test.each([{ cpus: 0 }, { cpus: 65 }, { cpus: 1.5 }, { switchCost: -1 }, { migrationCost: NaN }, { idleLimit: 0 }])(
  'the option %o is refused',
  (options) => expect(() => bootOn(2, undefined, options)).toThrow(`${Object.keys(options)[0]} must be`),
);

test.each([[[]], [[2]], [[0.5]], [0]])('the affinity %j is a misuse', (affinity) => {
  expect(bootOn(2).run(jobs({ a: 1 }, { a: { affinity } }))).toMatchObject({
    cause: 'misuse',
    message: expect.stringContaining('affinity'),
  });
});

test('a long sleep on 64 idle CPUs is jumped over', () => {
  const kernel = bootOn(64);
  kernel.start(({ timer }) => timer.sleep(900_000_000));
  expect(kernel.step(20).stats.time).toBe(900_000_000);
});
