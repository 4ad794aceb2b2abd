import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { ruleSets } from '../src/index.js';
import { mapSteps } from '../src/search/steps.js';
import { DEFAULT_RUNS } from '../src/verify/machines.js';
import { generated } from '../src/workloads/dice.js';

// A bug hides in one call made in one situation. So this counts the pairs that a default run reaches.

const CALLS = [
  ...['run', 'sleep', 'yield', 'create', 'setPriority', 'setNice', 'interrupt', 'exit'],
  ...['acquire', 'acquire that waits', 'release', 'release that wakes', 'down', 'up', 'up that wakes'],
  ...['wait', 'signal that wakes', 'broadcast that wakes'],
];

const SITUATIONS = {
  'holds a lock': ({ held }) => held.size > 0,
  'holds two locks': ({ held }) => held.size > 1,
  'holds a lock for the second time': ({ held, released }) => [...held].some((lock) => released.has(lock)),
  'holds a lock that it waited for': ({ held, waitedFor }) => [...held].some((lock) => waitedFor.has(lock)),
  'is waited for': ({ waiters }) => waiters.length > 0,
  'is waited for by a higher thread': ({ waiters, thread }) => waiters.some((w) => w.priority > thread.basePriority),
  'is waited for through a chain': ({ waiters, waitersOf }) => waiters.some((waiter) => waitersOf(waiter).length > 0),
  'is waited for on two locks': ({ waiters }) => new Set(waiters.map(({ waitingOn }) => waitingOn)).size > 1,
  'is waited for by more than eight': ({ waiters }) => waiters.length > 8,
  'has been waited for': ({ wasWaitedFor }) => wasWaitedFor,
  'has waited for a lock': ({ past }) => past.has('acquire that waits'),
  'has waited for a semaphore': ({ past }) => past.has('down'),
  'has waited for a condition': ({ past }) => past.has('wait'),
  'has slept': ({ past }) => past.has('sleep'),
  'has set its priority': ({ past }) => past.has('setPriority'),
  'has set its nice': ({ past }) => past.has('setNice'),
  'has made this call before': ({ past }, call) => past.has(call),
  'was created by a thread': ({ creator }) => creator !== undefined,
  'has an equal that is ready': ({ thread, others }) =>
    others.some((other) => other.status === 'ready' && other.priority === thread.priority),
};

/** A thread exits once, and with no lock. */
const isLegal = (call, situation) => call !== 'exit' || !/^(holds|is waited|has made)/.test(situation);

/** A `log` takes no time and gives way to no one, so one before each step shows the call and its situation. */
function announced(workload) {
  const exit = { log: '"exit"' };
  const announce = (step) => ({ log: JSON.stringify(step.create ? { create: 1 } : step.steps ? 'repeat' : step) });
  const { threads, ...rest } = mapSteps(workload, (step) => [
    announce(step),
    step.create ? { create: { ...step.create, steps: [...step.create.steps, 'end'] } } : step,
  ]);
  const ended = { ...rest, threads: threads.map((thread) => ({ ...thread, steps: [...thread.steps, exit] })) };
  return mapSteps(ended, (step) => (step === 'end' ? [exit] : [step]));
}

function count(plugin, workload, counts) {
  const kernel = defineKernel({ schedulers: [plugin] }).boot([], { callSites: 0 });
  const lives = new Map();
  const waitersOf = (holder) => [...lives.keys()].filter(({ waitingOn }) => waitingOn?.holder === holder);

  function callOf(step) {
    if (typeof step === 'string') return step;
    const [[kind, name]] = Object.entries(step);
    if (kind === 'acquire' && [...lives.values()].some(({ held }) => held.has(name))) return 'acquire that waits';
    const isAwaited = [...lives.keys()].some(({ waitingOn }) => waitingOn?.name === name);
    return isAwaited && ['release', 'up', 'signal', 'broadcast'].includes(kind) ? `${kind} that wakes` : kind;
  }

  kernel
    .on('create', ({ thread, creator }) => {
      const [held, released, waitedFor, past] = Array.from({ length: 4 }, () => new Set());
      lives.set(thread, { thread, creator, held, released, waitedFor, past });
    })
    .on('acquire', ({ thread, lock }) => lives.get(thread).held.add(lock.name))
    .on('release', ({ thread, lock }) => {
      lives.get(thread).held.delete(lock.name);
      lives.get(thread).released.add(lock.name);
    })
    .on('block', ({ thread }) => lives.get(thread).waitedFor.add(thread.waitingOn?.name))
    .on('print', ({ thread, text }) => {
      if (!/^["{]/.test(text)) return;
      const life = lives.get(thread);
      const call = callOf(JSON.parse(text));
      const state = { ...life, waitersOf, waiters: waitersOf(thread), others: [...lives.keys()] };
      for (const [situation, holds] of Object.entries(SITUATIONS)) {
        if (holds(state, call)) counts.add(`${call}, by a thread that ${situation}`);
      }
      life.past.add(call);
      life.wasWaitedFor ||= state.waiters.length > 0;
    });
  kernel.run(defineWorkload(announced(workload)).program);
}

test.each([priority(), mlfqs()])('the default run of $name makes every call in every situation', (plugin) => {
  const { workload, cases } = ruleSets[plugin.name];
  const reached = new Set();
  const all = [...generated(workload, DEFAULT_RUNS, 0), ...cases.map((each) => each.workload)];
  for (const data of all) count(plugin, data, reached);
  const legal = CALLS.flatMap((call) =>
    Object.keys(SITUATIONS).flatMap((each) => (isLegal(call, each) ? `${call}, by a thread that ${each}` : [])),
  );
  expect(legal.filter((pair) => !reached.has(pair))).toEqual([]);
});
