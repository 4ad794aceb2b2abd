import { defineKernel, defineScheduler, isOutranked, pickFrom, Queue } from '../src/index.js';

/** Plain round robin, with any hooks replaced. */
export const roundRobin = (hooks = (_host, _ready) => ({}), extra = {}) =>
  defineScheduler({
    name: 'plain',
    create(host) {
      const ready = new Queue();
      return { enqueue: (thread) => ready.push(thread), pick: () => ready.pop(), ...hooks(host, ready) };
    },
    ...extra,
  });

/** Defined at each boot: were this file to fail as it loads, a mutation tester would see no test fail. */
const buildWith = (devices) => ({
  boot: (...args) => defineKernel({ schedulers: [roundRobin()], devices }).boot(...args),
});

export const build = buildWith(undefined);
export const run = (program, options = {}) => build.boot([], options).run(program);

/** A device whose port is its bus, so that a test can interrupt when it likes. */
export const probe = { name: 'probe', line: 5, attach: (bus) => bus };
export const withProbe = buildWith([probe]);

/** Runs a program, and lists its switches as "time thread (why the last one left)". */
export function switchesOf(kernel, program) {
  const switches = [];
  kernel.on('switch', ({ time, to, reason }) => switches.push(`${time} ${to.name} (${reason})`));
  kernel.run(program);
  return switches;
}

/** Threads that compute, sleep and contend for a lock. */
export function* busyProgram({ thread, timer, sync, cpu, print }) {
  const lock = sync.lock();
  const done = sync.semaphore(0);
  for (const n of [1, 2, 3]) {
    yield* thread.create(`t${n}`, function* () {
      for (let i = 0; i < 3; i++) {
        yield* lock.acquire();
        yield* cpu.compute(n * 1.7);
        print(`t${n} ${timer.now()}`);
        yield* lock.release();
        yield* timer.sleep(n * 3);
      }
      yield* done.up();
    });
  }
  for (let i = 0; i < 3; i++) yield* done.down();
}

/** Round robin on one queue for all CPUs. */
export const sharedRobin = (hooks = (_host, _ready) => ({})) =>
  roundRobin((host, ready) => ({ pick: pickFrom(host, ready), ...hooks(host, ready) }), { multiCpu: true });

export const bootOn = (cpus, hooks = undefined, options = {}) =>
  defineKernel({ schedulers: [sharedRobin(hooks)], devices: [probe] }).boot([], { cpus, ...options });

/** Threads that compute for the given ticks, with any options by name. */
export const jobs = (bursts, options = {}) => ({
  arrivals: ({ cpu }) =>
    Object.entries(bursts).map(([name, ticks]) => ({ name, body: () => cpu.compute(ticks), ...options[name] })),
});

/** Runs a program, and lists its dispatches as "time thread@cpu". */
export function dispatchesOf(kernel, program) {
  const dispatches = [];
  kernel.on('switch', ({ time, to, cpu }) => to.isIdle || dispatches.push(`${time} ${to.name}@${cpu}`));
  kernel.run(program);
  return dispatches;
}

/** Threads by name, each a function of the API, with any options by name. `share` adds to the API that all of them get. */
export const scripts = (bodies, options = {}, share = (_api) => ({})) => ({
  arrivals(api) {
    const shared = { ...api, ...share(api) };
    return Object.entries(bodies).map(([name, body]) => ({ name, body: () => body(shared), ...options[name] }));
  },
});

/** A script that only computes. */
export const computes = (ticks) => (api) => api.cpu.compute(ticks);

/** A script that makes these calls, one after another. */
export const inTurn = (...calls) =>
  function* (api) {
    for (const call of calls) yield* call(api);
  };

/** Hooks with no slices, so that a thread leaves its CPU only for the reason under test. */
export const unsliced =
  (hooks = (_host, _ready) => ({})) =>
  (host, ready) => ({ slice: () => Infinity, ...hooks(host, ready) });

/** Hooks for preemptive priorities, with no slices and no donation. */
export function byPriority(host, ready) {
  const keyOf = (thread) => -thread.priority;
  return {
    enqueue: (thread) => ready.push(thread, keyOf(thread)),
    shouldPreempt: (running) => isOutranked(host, ready, running, keyOf),
    waitKey: keyOf,
    slice: () => Infinity,
  };
}

/** An argument of a hook or a field of an event, in a word. */
export const wordFor = (value) => (typeof value === 'object' ? (value.name ?? JSON.stringify(value)) : String(value));

/** Wraps hooks, so that each call of those named is added to `log` as "time hook arguments". */
export const logging =
  (log, names, hooks = (_host, _ready) => ({})) =>
  (host, ready) => {
    const inner = {
      enqueue: (thread) => ready.push(thread),
      pick: pickFrom(host, ready),
      withdraw: (thread) => ready.remove(thread),
      ...hooks(host, ready),
    };
    const logged = (name) =>
      function (...args) {
        log.push([host.now, name, ...args.map(wordFor)].join(' '));
        return inner[name]?.(...args);
      };
    return { ...inner, ...Object.fromEntries(names.map((name) => [name, logged(name)])) };
  };

/** Runs a program on one CPU, and lists the calls of the hooks named. */
export function callsOf(names, program, hooks = undefined, options = {}) {
  const log = [];
  bootOn(1, logging(log, names, hooks), options).run(program);
  return log;
}
