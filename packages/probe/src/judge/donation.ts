import { PRI_MAX } from '@pintos-ts/kernel-core';
import type { Entry } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import type { Circumstance, Fault } from './fault.js';
import {
  commit,
  markTested,
  threadOf,
  threadsThat,
  type Range,
  type Scene,
  type State,
  type ThreadState,
} from './state.js';
import { objectName, rangeText } from './words.js';

// Rules 6 and 7: the priorities of the priority scheduler.

/** The holder of the lock that a thread is about to take, or waits for. */
function holderFor({ holders }: State, { todo, step, awaitsSignal }: ThreadState): number | undefined {
  return todo.at(-1) === 'acquire' && todo.length <= 2 && !awaitsSignal ? holders[step.arg] : undefined;
}

const waitersFor = (state: State, holder: number): number[] =>
  threadsThat(state, (thread) => thread.status === 'blocked' && holderFor(state, thread) === holder);

const allWaitersFor = (state: State, holder: number): number[] =>
  waitersFor(state, holder).flatMap((waiter) => [waiter, ...allWaitersFor(state, waiter)]);

/** One that is on its way to a lock, and not blocked, may count as a waiter or not. Without rule 7, a holder may be at any height. */
export function donatedRanges(state: State, mustDonate: boolean): Range[] {
  const ranges = state.threads.map(({ base }): [number, number] => [base, base]);
  for (const donor of state.threads) {
    let isSure = mustDonate;
    // Locks are taken in order, so every chain ends.
    for (
      let waiter = donor, holder;
      (holder = holderFor(state, waiter)) !== undefined;
      waiter = threadOf(state, holder)
    ) {
      const range = ranges[holder] as [number, number];
      isSure &&= waiter.status === 'blocked';
      if (isSure) range[0] = Math.max(range[0], donor.base);
      range[1] = mustDonate ? Math.max(range[1], donor.base) : PRI_MAX;
    }
  }
  return ranges;
}

/** The waiters through which a thread's donation comes, the nearest first. */
function donorsOf(state: State, holder: number): number[] {
  const lows = donatedRanges(state, true).map(([low]) => low);
  const donor = waitersFor(state, holder).find((waiter) => lows[waiter] === lows[holder]);
  return donor === undefined || lows[holder] === threadOf(state, holder).base ? [] : [donor, ...donorsOf(state, donor)];
}

export function originOfDonation(state: State, thread: number): Circumstance[] {
  const donors = donorsOf(state, thread).map((donor) => threadOf(state, donor));
  const holders = [threadOf(state, thread), ...donors.slice(0, -1)];
  if (donors.length === 0) return [];
  const origin = new Set<Circumstance>(['donated', ...donors.flatMap(({ history }) => history ?? [])]);
  if (donors.length > 1) origin.add('chain');
  if (donors.some(({ step }) => step.call === 'wait')) origin.add('condition');
  if (holders.some(({ gotLock }) => gotLock)) origin.add('try');
  if (holders.some(({ hasSetPriority }) => hasSetPriority)) origin.add('set-priority');
  return [...origin];
}

/** Holds what the running thread reads to the rules. Returns whether the state is still worth following. */
export function checkReading(state: State, scene: Scene, { thread, priority }: Entry): boolean {
  const range = scene.rangesIn(state)[thread] as Range;
  const { base, hasSetPriority } = threadOf(state, thread);
  if (range[0] > base) markTested(state, 7);
  else if (range[1] === base && hasSetPriority) markTested(state, 6);
  if (priority >= range[0] && priority <= range[1]) return true;
  return commit(state, scene, () => wrongReading(state, scene, thread, priority));
}

function wrongReading(state: State, scene: Scene, thread: number, priority: number): Omit<Fault, 'entry'> {
  const range = scene.rangesIn(state)[thread] as Range;
  const { base, step, hasSetPriority } = threadOf(state, thread);
  const isWaitedFor = waitersFor(state, thread).length > 0;
  const symptom = priority < base ? 'below base' : priority < range[0] ? 'too low' : 'too high';
  const circumstances = new Set(symptom === 'too low' ? originOfDonation(state, thread) : []);
  if (step.call === 'release') circumstances.add('release');
  if (hasSetPriority) circumstances.add('set-priority');
  if (symptom === 'too high' && state.holders.includes(thread)) circumstances.add('holding');
  const donors = scene.rules.has(7) ? donorsOf(state, thread) : [];
  // To have the priority of a link in the chain is no sign of overwriting: the donation has stopped short.
  const isThatOfWaiter = allWaitersFor(state, thread).some(
    (waiter) => !donors.includes(waiter) && threadOf(state, waiter).base === priority,
  );
  const mayBeOverwritten = symptom === 'below base' || (symptom === 'too low' && step.call !== 'release');
  if (mayBeOverwritten && isThatOfWaiter) circumstances.add('overwritten');

  const links = donors.map((donor, place) => {
    const lock = objectName('lock', threadOf(state, donor).step.arg);
    return `${nameOf(donor)} waits for ${nameOf(donors[place - 1] ?? thread)}'s ${lock}`;
  });
  const source = donors.at(-1);
  const why =
    source !== undefined
      ? `${links.reverse().join(', ')}, and ${nameOf(source)} has priority ${range[0]}`
      : `its base priority is ${base}${symptom === 'below base' ? '' : `, and no ${isWaitedFor ? 'higher ' : ''}thread waits for a lock that it holds`}`;
  return {
    rule: isWaitedFor && priority >= base && scene.rules.has(7) ? 7 : 6,
    symptom,
    circumstances: [...circumstances],
    thread,
    seen: `thread_get_priority() returned ${priority} to ${nameOf(thread)}.`,
    required: `${scene.rules.has(7) || !isWaitedFor ? rangeText(range) : `At least ${base}`}, because ${why}.`,
  };
}
