import { describe, expect, test } from 'vitest';
import { defineKernel, explained, stackSchedulers } from '../src/index.js';
import { bootStack, classPlugin } from './stack-support.js';
import { byPriority, computes, dispatchesOf, inTurn, jobs, logging, roundRobin, scripts } from './support.js';

const always = () => true;
const buildOf = (...classes) => defineKernel({ schedulers: [stackSchedulers({ name: 'stack', classes })] });

describe('defining a stack', () => {
  const [a, b] = [classPlugin('a'), classPlugin('b')];

  test.each([
    ['stack "stack" needs a list of classes', []],
    ['a scheduler plugin needs a name and a create() method', [{}]],
    ['two classes of stack "stack" are called "a": give one a label', [{ plugin: a, takes: always }, { plugin: a }]],
    ['class "a" of stack "stack" needs takes(thread)', [{ plugin: a }, { plugin: b }]],
    ['class "plain" cannot give up a thread: add withdraw', [{ plugin: roundRobin() }]],
    [
      'create() of scheduler "bad" must return an object with a method pick()',
      [{ plugin: classPlugin('bad', () => ({ pick: 1 })) }],
    ],
  ])('is refused: %s', (message, classes) => {
    expect(() => buildOf(...classes).boot()).toThrow(
      expect.objectContaining({ name: 'BootError', message: expect.stringContaining(message) }),
    );
  });

  test('needs its classes in a list', () => {
    expect(() => stackSchedulers({ name: 's', classes: { plugin: a } })).toThrow('needs a list of classes');
  });

  test('describes it by its labels, unless it has a description', () => {
    const classes = [{ plugin: a, label: 'first', takes: always }, { plugin: a }];
    expect(stackSchedulers({ name: 's', classes })).toMatchObject({
      name: 's',
      description: 'first over a',
      flags: [],
    });
    expect(stackSchedulers({ name: 's', description: 'mine', classes }).description).toBe('mine');
  });

  test("gives each class its own copy of its plugin's flags", () => {
    const quantum = { name: 'quantum', help: 'ticks', default: 4, min: 1 };
    const seen = [];
    const plugin = classPlugin('rr', (host) => void seen.push(host.flag(quantum)), { flags: [quantum] });
    const build = buildOf({ plugin, label: 'fast', takes: always }, { plugin });
    build.boot(['-fast.quantum=2']);
    expect(seen).toEqual([2, 4]);
    expect(build.schedulers[0].flags).toEqual(['fast.quantum', 'rr.quantum'].map((name) => ({ ...quantum, name })));
  });

  test('allows several CPUs only if every class does, and names the one that does not', () => {
    const build = buildOf({ plugin: a, takes: always }, { plugin: { ...b }, label: 'old' });
    expect(() => build.boot([], { cpus: 2 })).toThrow('class "old" of stack "stack" does not say');
    expect(build.boot().cpus).toBe(1);
  });
});

describe('which class runs', () => {
  test('the highest that has a thread, which preempts a lower one and no other', () => {
    const program = jobs({ a: 3, b: 1, A: 2, B: 1, c: 1 }, { A: { at: 1.5 }, B: { at: 2 }, c: { at: 2.5 } });
    expect(dispatchesOf(bootStack(), program)).toEqual(['0 a@0', '1.5 A@0', '3.5 B@0', '4.5 b@0', '5.5 a@0', '7 c@0']);
  });

  test('a thread belongs to the first class that takes it, and the last takes the rest whatever it says', () => {
    const build = buildOf(
      { plugin: classPlugin('one'), takes: ({ name }) => name === 'x' },
      { plugin: classPlugin('two'), takes: ({ name }) => name !== 'z' },
      { plugin: classPlugin('three'), takes: () => false },
    );
    expect(dispatchesOf(build.boot(), jobs({ z: 1, y: 1, x: 1 }))).toEqual(['0 x@0', '1 y@0', '2 z@0']);
  });

  test('within a class, its own policy preempts, and is asked only while it has a thread ready', () => {
    const log = [];
    const kernel = bootStack({ top: logging(log, ['shouldPreempt'], byPriority) });
    const program = jobs({ A: 1.75, B: 0.25, low: 1 }, { B: { at: 1.5, priority: 40 } });
    expect(dispatchesOf(kernel, program).slice(0, 3)).toEqual(['0 A@0', '1.5 B@0', '1.75 A@0']);
    expect(log).toEqual(['1.5 shouldPreempt A wake']);
  });

  test('a stack of one class preempts as that class does', () => {
    const kernel = buildOf({ plugin: classPlugin('only', byPriority) }).boot();
    expect(dispatchesOf(kernel, jobs({ a: 2, b: 1 }, { b: { at: 0.5, priority: 40 } }))[1]).toBe('0.5 b@0');
  });

  test('each class has its own length and kind of slice, and the usual ones by default', () => {
    const program = jobs({ A: 1.75, B: 0.5, a: 9, b: 1 });
    const expected = ['0 A@0', '1.5 B@0', '2 A@0', '2.25 a@0', '6 b@0'];
    for (const clock of [{ sliceClock: 'cpu' }, { sliceClockFor: () => 'cpu' }]) {
      const kernel = bootStack({ top: () => ({ ...clock, slice: () => 1.5 }), low: () => ({ slice: undefined }) });
      expect(dispatchesOf(kernel, program).slice(0, 5)).toEqual(expected);
    }
  });

  test('a pick is explained by its class, in words of its own if it has them', () => {
    const top = (_, ready) => ({
      threadCreated: () => 'mine',
      pick: explained(() => ready.pop(), { reason: ({ data }) => data }),
    });
    const kernel = bootStack({ top, low: (_, ready) => ({ pick: () => ready.pop() ?? null }) });
    const reasons = [];
    kernel.on('switch', ({ to }) => to.isIdle || reasons.push(kernel.explanation.reason(to))).run(jobs({ A: 1, a: 1 }));
    expect([reasons, kernel.result.outcome]).toEqual([['class top: mine', 'class low'], 'finished']);
  });

  test('a class that picks what it has not queued is named', () => {
    const { message } = bootStack({ top: (_, ready) => ({ pick: () => ready.peek() }) }).run(jobs({ A: 1 }));
    expect(message).toContain('class "top" picked "A", which it has not queued');
  });
});

describe('a class that holds its threads back', () => {
  /** Gives out nothing until `open` is called. */
  const gated = (more) => (host, ready) => {
    let isOpen = false;
    return { pick: () => (isOpen ? ready.pop() : undefined), ...more(host, () => (isOpen = true)) };
  };
  const dispatches = (more, program = jobs({ A: 1, a: 2.75, b: 1 })) =>
    dispatchesOf(bootStack({ top: gated(more) }), program);

  test('does not disturb a lower class, until its timer', () => {
    expect(dispatches((host, open) => void host.after(2.5, open)).slice(0, 2)).toEqual(['0 a@0', '2.5 A@0']);
  });

  test('is asked again after a tick that it hears', () => {
    expect(dispatches((_, open) => ({ tick: open }))[1]).toBe('1 A@0');
  });

  test('is asked again when it gets another thread', () => {
    const program = jobs({ A: 1, a: 2, B: 1 }, { B: { at: 0.5 } });
    expect(dispatches((_, open) => ({ threadCreated: ({ name }) => name === 'B' && open() }), program)[1]).toBe(
      '0.5 A@0',
    );
  });
});

describe('on several CPUs', () => {
  test('a higher class takes an idle CPU, or else that of the lowest class', () => {
    expect(dispatchesOf(bootStack({ cpus: 2 }), jobs({ a: 2, A: 1 }, { A: { at: 0.5 } }))).toEqual([
      '0 a@0',
      '0.5 A@1',
    ]);
    const build = buildOf(
      { plugin: classPlugin('one'), takes: ({ name }) => name === 'x' },
      { plugin: classPlugin('two'), takes: ({ name }) => name === 'y' },
      { plugin: classPlugin('three') },
    );
    const program = jobs({ y: 3, z: 3, x: 1 }, { x: { at: 0.5 } });
    expect(dispatchesOf(build.boot([], { cpus: 2 }), program)).toEqual(['0 y@0', '0 z@1', '0.5 x@1', '1.5 z@1']);
  });

  test("but only one that the thread's affinity allows", () => {
    const program = jobs({ a: 3, b: 3, A: 1 }, { A: { at: 0.5, affinity: [1] } });
    expect(dispatchesOf(bootStack({ cpus: 2 }), program)).toEqual(['0 a@0', '0 b@1', '0.5 A@1', '1.5 b@1']);
  });

  test("a class preempts a lower class's thread before one of its own", () => {
    const program = jobs({ A: 3, a: 3, B: 1 }, { B: { at: 0.5, priority: 40 } });
    expect(dispatchesOf(bootStack({ cpus: 2, top: byPriority }), program)).toEqual([
      '0 A@0',
      '0 a@1',
      '0.5 B@1',
      '1.5 a@1',
    ]);
  });

  test('a class preempts its own thread, though a higher class runs a worse priority elsewhere', () => {
    const program = jobs({ A: 3, a: 3, b: 1 }, { A: { priority: 0 }, b: { at: 0.5, priority: 40 } });
    expect(dispatchesOf(bootStack({ cpus: 2, low: byPriority }), program)[2]).toBe('0.5 b@1');
  });

  test('a class may reschedule its own CPUs and those of lower classes, but none of a higher one', () => {
    const enqueued = (caller, cpu) => {
      const log = [];
      const hooks = (name) =>
        logging(log, ['enqueue'], (host) => void (name === caller && host.after(0.5, () => host.reschedule(cpu))));
      bootStack({ cpus: 2, top: hooks('top'), low: hooks('low') }).run(jobs({ A: 1, a: 1 }));
      return log.slice(2).join();
    };
    expect([enqueued('top', 0), enqueued('top', 1), enqueued('low', 0), enqueued('low', 1)]).toEqual([
      ...['0.5 enqueue A outranked', '0.5 enqueue a outranked', '', '0.5 enqueue a outranked'],
    ]);
  });

  test('a thread that was left for an idle CPU gets another, if that one is taken', () => {
    // The class keeps B for CPU 1 while that idles, and then gives CPU 1 to A.
    const top = (host, ready) => ({ pick: () => (host.cpu === 0 && !host.runningOn(1) ? undefined : ready.pop()) });
    expect(dispatchesOf(bootStack({ cpus: 2, top }), jobs({ A: 2, B: 2, a: 2 })).slice(0, 3)).toEqual([
      '0 a@0',
      '0 A@1',
      '0 B@0',
    ]);
  });
});

describe('what a class sees', () => {
  test('every birth and tick, but only its own threads run, block and exit', () => {
    const log = [];
    const names = ['threadCreated', 'enqueue', 'tick', 'charge', 'threadBlocked', 'threadExited'];
    const script = inTurn(computes(1), (k) => k.timer.sleep(1));
    bootStack({ low: logging(log, names) }).run(function* (api) {
      yield* api.thread.create('A', () => script(api), { nice: 1 });
      yield* api.cpu.compute(1);
      yield* api.timer.sleep(1);
    });
    expect(log).toEqual([
      ...['0 threadCreated main undefined {}', '0 enqueue main created', '0 threadCreated A main {"nice":1}'],
      ...['0 enqueue main outranked', '1 tick undefined', '2 charge main 1', '2 tick main', '2 threadBlocked main'],
      ...['3 tick undefined', '3 enqueue main woken', '3 threadExited main'],
    ]);
  });

  test("its own data, also of a thread's creator", () => {
    const seen = [];
    const keeps = (word) => () => ({
      threadCreated: (thread, creator) => (seen.push(creator?.data), `${word} ${thread.id}`),
    });
    bootStack({ top: keeps('top'), low: keeps('low') }).run(({ thread }) => thread.create('t', () => []));
    expect(seen).toEqual([undefined, undefined, 'top 1', 'low 1']);
  });

  test("every field of a thread, and another class's thread as blocked until it dies", () => {
    const views = {};
    const keeps = (name) => () => ({ threadCreated: (thread) => void (views[name] = thread) });
    const kernel = bootStack({ cpus: 2, top: keeps('top'), low: keeps('low') });
    const options = { a: { priority: 7, nice: 3, params: { x: 1 }, affinity: [1] } };
    const a = inTurn(computes(2.5), (k) => k.sync.semaphore(0, 's').downWithin(2));
    kernel.start(scripts({ a }, options));
    kernel.stepTo(1);
    expect([views.low.status, views.top.status]).toEqual(['running', 'blocked']);
    kernel.stepTo(3);
    const fields = {
      id: 1,
      name: 'a',
      isIdle: false,
      basePriority: 7,
      ...options.a,
      ticks: 2,
      cpuTime: 2.5,
      wakeTick: 4.5,
      cpu: 1,
    };
    for (const view of [views.top, views.low]) {
      expect(Object.fromEntries(Object.keys(fields).map((key) => [key, view[key]]))).toEqual(fields);
      expect(view.waitingOn.name).toBe('s');
    }
    kernel.step(Infinity);
    expect([views.low.status, views.top.status, views.top.waitingOn]).toEqual(['dying', 'dying', undefined]);
  });

  test('the machine through its host, with only its own threads counted as ready', () => {
    const seen = [];
    const low = (host) => ({
      threadCreated: () => 'low',
      tick() {
        const data = [...host.threads()].map((thread) => thread.data).join();
        const running = `${host.runningOn(1).name} ${host.runningOn(1).data}`;
        seen.push(
          [
            host.frequency,
            host.cpus,
            host.cpu,
            host.closesTick,
            host.ticks,
            host.now,
            host.readyCount,
            data,
            running,
          ].join(' '),
        );
      },
    });
    bootStack({ cpus: 2, frequency: 50, low }).run(jobs({ A: 1.5, B: 1.5, C: 0, a: 0 }));
    expect(seen).toEqual(['50 2 0 false 1 1 1 low,low,low,low B low', '50 2 1 true 1 1 1 low,low,low,low B low']);
  });

  test("the kernel's random numbers, and its plots of the kernel's own threads", () => {
    let [bare, stacked] = [0, 1];
    defineKernel({ schedulers: [roundRobin((host) => void (bare = host.random()))] }).boot();
    const low = (host) => (
      (stacked = host.random()),
      { tick: (running) => (host.plot('own', 1, running), host.plot('all', 2)) }
    );
    const kernel = bootStack({ low });
    const plots = [];
    kernel
      .on('plot', ({ name, value, thread }) => plots.push([name, value, thread && thread === kernel.running]))
      .run(computes(1));
    expect([stacked, ...plots]).toEqual([bare, ['own', 1, true], ['all', 2, undefined]]);
  });

  test('load average and recent CPU come from the first class that keeps them', () => {
    const program = ({ thread, print }) => (print(`${thread.getLoadAvg()} ${thread.getRecentCpu()}`), []);
    const keeps = (load) => () => ({
      threadCreated: () => load + 1,
      loadAvg: () => load,
      recentCpu: ({ data }) => data,
    });
    const readings = (classes) => {
      const kernel = bootStack(classes);
      return `${kernel.hasLoadAvg} ${kernel.run(program).printed}`;
    };
    expect(readings({ top: keeps(10), low: keeps(20) })).toBe('true 10 11');
    expect(readings({ low: keeps(20) })).toBe('true 20 21');
    expect(readings({ top: () => ({ loadAvg: () => 5 }) })).toBe('true 5 0');
    expect(readings({ low: () => ({ recentCpu: () => 5 }) })).toMatch(/ 0 5$/);
    expect(readings({})).toBe('false 0 0');
  });

  test('quiet ticks are jumped over unless a class hears them', () => {
    const kernel = bootStack({ top: () => ({ tick: undefined }) });
    kernel.start(({ timer }) => timer.sleep(1e6));
    expect(kernel.step(20)?.outcome).toBe('finished');
  });
});
