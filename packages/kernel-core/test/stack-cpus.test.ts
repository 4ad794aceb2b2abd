import { describe, expect, test } from 'vitest';
import { defineKernel, stackSchedulers } from '../src/index.js';
import { bootStack, classPlugin } from './stack-support.js';
import { dispatchesOf, jobs, logging } from './support.js';

test("a lower class's thread is left alone when a higher one takes an idle CPU", () => {
  const log = [];
  const low = logging(log, ['enqueue']);
  bootStack({ cpus: 2, low }).run(jobs({ low: 5, Top: 1 }, { Top: { at: 1 } }));
  bootStack({ cpus: 3, low }).run(
    jobs({ low: 5, Top: 1, Next: 1 }, { Top: { at: 1 }, Next: { at: 1, affinity: [2] } }),
  );
  expect(log).toEqual(['0 enqueue low created', '0 enqueue low created']);
});

test('while a class weighs a preemption, it sees its own threads on the other CPUs', () => {
  const seen = new Set();
  const low = (host) => ({ shouldPreempt: () => void seen.add(`${host.runningOn(0).name} ${host.runningOn(1).name}`) });
  bootStack({ cpus: 2, low }).run(jobs({ a: 0.75, b: 0.75, c: 0 }, { c: { at: 0.5 } }));
  expect([...seen]).toEqual(['a b']);
});

describe('a class that reschedules a CPU', () => {
  const reschedulesAt = (ticks) => (host) => (host.after(ticks, () => host.reschedule(0)), {});

  test('may name one that idles', () => {
    expect(dispatchesOf(bootStack({ low: reschedulesAt(0.5) }), jobs({ a: 1 }, { a: { at: 1 } }))).toEqual(['1 a@0']);
  });

  test('cannot take it from any class above its own', () => {
    const log = [];
    const classes = [
      { plugin: classPlugin('top'), takes: () => false },
      { plugin: classPlugin('middle', logging(log, ['enqueue'])), takes: () => true },
      { plugin: classPlugin('low', reschedulesAt(0.5)) },
    ];
    defineKernel({ schedulers: [stackSchedulers({ name: 'stack', classes })] })
      .boot()
      .run(jobs({ a: 1 }));
    expect(log).toEqual(['0 enqueue a created']);
  });
});
