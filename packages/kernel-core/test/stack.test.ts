import { describe, expect, test } from 'vitest';
import { defineKernel, explained, stackSchedulers } from '../src/index.js';
import { bootStack, classPlugin } from './stack-support.js';
import { byPriority, dispatchesOf, jobs, logging, roundRobin } from './support.js';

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
