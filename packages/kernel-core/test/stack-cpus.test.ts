import { describe, expect, test } from 'vitest';
import { defineKernel, stackSchedulers } from '../src/index.js';
import { bootStack, classPlugin } from './stack-support.js';
import { computes, dispatchesOf, inTurn, jobs, logging, scripts } from './support.js';

/** The thread `Top` is in the first of three classes, and a thread named `middle` in the second. */
function bootThree(cpus, { middle = undefined, low = undefined }) {
  const classes = [
    { plugin: classPlugin('top'), takes: ({ name }) => name === 'Top' },
    { plugin: classPlugin('middle', middle), takes: ({ name }) => name === 'middle' },
    { plugin: classPlugin('low', low) },
  ];
  return defineKernel({ schedulers: [stackSchedulers({ name: 'stack', classes })], cpus }).boot();
}

test("a lower class's thread is left alone when a higher one takes an idle CPU", () => {
  const log = [];
  bootThree(2, { low: logging(log, ['enqueue']) }).run(jobs({ low: 5, Top: 1 }, { Top: { at: 1 } }));
  expect(log).toEqual(['0 enqueue low created']);
});

test('or when a busy CPU picks again, though a class between the two is holding a thread back', () => {
  const log = [];
  const middle = (host, ready) => (host.after(9, () => {}), { pick: () => (host.now < 9 ? undefined : ready.pop()) });
  const yields = inTurn(computes(1.5), (k) => k.thread.yield(), computes(3));
  const program = scripts({ Top: yields, middle: computes(1), low: computes(3) });
  bootThree(2, { middle, low: logging(log, ['enqueue']) }).run(program);
  expect(log).toEqual(['0 enqueue low created']);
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
    bootThree(1, { middle: logging(log, ['enqueue']), low: reschedulesAt(0.5) }).run(jobs({ middle: 1 }));
    expect(log).toEqual(['0 enqueue middle created']);
  });
});
