import { describe, expect, it } from 'vitest';
import { accountsFor } from '../src/judge/fault.js';
import { judge } from '../src/judge/judge.js';
import { guessAt } from '../src/report/guesses.js';
import { numbersOf } from '../src/report/result.js';
import { traceOf } from '../src/report/retelling.js';
import { PARTS } from '../src/search/unwritten.js';
import { basics } from '../src/workloads/basics.js';
import { EXIT, workloadOf } from '../src/workloads/workload.js';

// A wrong log often has several explanations. These are logs of buggy kernels, with the account that is true of them.

/** Each word is an entry: the thread and its priority, then perhaps `@tick` and `/nice/recent_cpu/load_avg`. */
function runOf(policy, workload, log, ending = { kind: 'cut' }) {
  const deeds = workload.map(({ steps }) =>
    [...steps, EXIT].flatMap((step, place) => Array(step.call === 'compute' ? step.arg : 1).fill({ step, place })),
  );
  const start = policy === 'mlfqs' ? 80 : 0;
  let now = start;
  const entries = log.split(' ').map((word) => {
    const [, name, priority, tick, figures] = /^([A-Z])(-?\d+)(?:@(\d+))?(.*)$/.exec(word);
    const [, nice = 0, recentCpu = 0, loadAvg = 0] = figures.split('/').map(Number);
    const thread = name.charCodeAt(0) - 65;
    now = Number(tick ?? now);
    const read = { priority: Number(priority), nice, recentCpu, loadAvg, gotLock: false };
    return { thread, ...deeds[thread].shift(), tick: now, ...read };
  });
  return { policy, frequency: 100, workload, start, isFresh: true, entries, isDisturbed: false, ending };
}

const faultsIn = (policy, threads, log, ending) =>
  judge(runOf(policy, workloadOf(...threads), log, ending), new Set(numbersOf(policy))).faults;
const titlesOf = (faults) => faults.map((fault) => guessAt(fault).title);
const ticks = (from, to, word) => Array.from({ length: to - from + 1 }, (_, index) => word(from + index)).join(' ');

describe('under the priority scheduler', () => {
  it('does not invent a wrong pick to explain a later one', () => {
    const threads = ['10 create:1 acquire create:2 release', '50 create:3', '20 acquire release', '10 acquire release'];
    const [{ seen }] = faultsIn('priority', threads, 'A10 B50 B50 A10 A10 C20 D10 A10');
    expect(seen).not.toContain('B (priority 50) was ready');
  });

  it('prefers the account in which a donation has moved a ready thread', () => {
    const threads = ['30 create:1 create:2', '30 acquire create:3 release', '50', '50 acquire release'];
    expect(titlesOf(faultsIn('priority', threads, 'A30 B30 B30 A30 D50 B50 C50'))).toEqual([
      'A ready thread keeps its place when its priority changes',
    ]);
  });

  it('sees that a waiter may have been preempted before it blocked', () => {
    const threads = [
      '20 create:1 acquire create:2 wait release',
      '30 acquire wait release',
      '40 acquire signal release',
    ];
    expect(titlesOf(faultsIn('priority', threads, 'A20 B30 B30 A20 A20 C40 A40 C40 C40 C40 A20'))).toEqual([
      'A signal mishandles a waiter that has yet to block',
    ]);
  });

  it('names the holder when a wait returns without the lock', () => {
    const [fault] = faultsIn(
      'priority',
      ['40 create:1 acquire wait release', '20 acquire signal release'],
      'A40 A40 A40 B20 B20 A40',
    );
    expect(fault.seen).toBe('cond_wait() returned to A while B had not released lock0.');
  });

  it('tells once that a signal lets go of the lock, whoever takes it', () => {
    const threads = ['30 acquire create:1 signal release', '50 acquire release'];
    expect(titlesOf(faultsIn('priority', threads, 'A30 A30 B50 A50 B50'))).toEqual([
      'A waiter returns without its lock',
    ]);
  });

  it('does not take a donation that stops short for one that is overwritten', () => {
    const threads = [
      '10 acquire:1 create:1 create:2 sleep:1 release:1',
      '20 acquire acquire:1 release:1 release',
      '40 acquire release',
    ];
    expect(titlesOf(faultsIn('priority', threads, 'A10 A10 B20 B20 A20 C40 A20 A20@1'))).toEqual([
      'A donation does not pass along a chain',
    ]);
  });

  it('tells once that a lower waiter overwrites a priority, and not in place of other lost donations', () => {
    const [below] = faultsIn(
      'priority',
      ['40 acquire create:1 sleep:1 release', '30 acquire release'],
      'A40 A40 A40 B30 A30@1',
    );
    const threads = ['20 acquire create:1 create:2 sleep:1 release', '40 acquire release', '30 acquire release'];
    const [low] = faultsIn('priority', threads, 'A20 A20 B40 A40 A40 C30 A30@1');
    const [lost] = faultsIn('priority', threads, 'A20 A20 B40 A40 A40 C30 A20@1');
    expect(titlesOf([below, low])).toEqual(Array(2).fill("A lower waiter pulls the holder's priority down"));
    expect([accountsFor(below, low), accountsFor(low, lost)]).toEqual([true, false]);
  });
});

it('ends a retelling with the last exit', () => {
  const run = runOf('priority', workloadOf('40 compute:1'), 'A40 A40@1', { kind: 'ended' });
  expect(traceOf(run, judge(run, new Set(numbersOf('priority'))).state, undefined).trace.log().end).toBe(1);
});

it('retells a log to the meter as well as to the recorder', () => {
  const run = runOf('priority', workloadOf('40 create:1 compute:2', '20 compute:1'), 'A40 A40 A40@1 A40@2 B20 B20@3');
  const { trace } = traceOf(run, judge(run, new Set(numbersOf('priority'))).state, undefined);
  trace.meter.catchUp();
  expect(trace.meter.threads.map(({ name, cpu, waiting }) => [name, cpu, waiting])).toEqual([
    ['A', 2, 0],
    ['B', 1, 2],
  ]);
});

describe('under -mlfqs', () => {
  it('blames a late priority on set-nice alone', () => {
    const faults = faultsIn('mlfqs', ['63 create:1 nice:10 yield', '63'], 'A63 A63 A63/10 A43/10');
    expect(titlesOf(faults)).toEqual(['The priority is wrong after setting nice']);
  });

  it('builds nothing on a wrong load_avg', () => {
    const computing = ticks(80, 99, (tick) => `A${63 - Math.floor((tick - 80) / 4)}@${tick}/0/${100 * (tick - 80)}`);
    expect(titlesOf(faultsIn('mlfqs', ['63 compute:20'], `${computing} A62@100/0/333/10`))).toEqual([
      'load_avg is wrong',
    ]);
  });

  it('gives a range for a figure if threads that logged their exit may still have been ready', () => {
    const threads = ['63 create:1 create:2 create:3 nice:-20 compute:20', '63', '63', '63'];
    const computing = ticks(80, 99, (tick) => `A63@${tick}/-20/${100 * (tick - 80)}`);
    const faults = faultsIn('mlfqs', threads, `A63 B63 A63 C63 A63 D63 A63 ${computing} A63@100/-20/0/2`);
    expect(faults[0].required).toMatch(/^From -1937 to -176\d\./);
  });

  it('tells once that only the running thread is recomputed, although it also shows as a rounding', () => {
    const computing = ticks(80, 83, (tick) => `A63@${tick}/0/${100 * (tick - 80)}`);
    const [stale] = faultsIn('mlfqs', ['63 create:1 compute:4', '30'], `A63 ${computing} A62@84/0/400 B30`);
    const byOne = { ...stale, circumstances: ['by one'] };
    expect(titlesOf([stale, byOne])).toEqual([
      'A thread that is off the CPU is not recomputed',
      'A priority is out by one',
    ]);
    expect([accountsFor(stale, byOne), accountsFor(byOne, stale)]).toEqual([true, false]);
  });

  it('does not let a priority that is out of range hide one that is wrong at creation', () => {
    const [beyond] = faultsIn('mlfqs', ['63 nice:-3'], 'A63 A69/-3');
    const [atCreation] = faultsIn('mlfqs', ['63 create:1', '31'], 'A63 A63 B31');
    expect(titlesOf([beyond])).toEqual(['A priority goes beyond 0 or 63']);
    expect(accountsFor(beyond, atCreation)).toBe(false);
  });

  it('counts the scheduler as unwritten although set-nice moves recent_cpu', () => {
    const { entries } = runOf('mlfqs', basics.mlfqs, `A63 ${ticks(80, 105, (tick) => `A51@${tick}/5/500`)}`);
    expect(PARTS.find(({ name }) => name === 'mlfqs').seen(entries)).toContain('did not move');
  });
});
