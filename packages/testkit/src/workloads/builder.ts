import { NICE_MAX, NICE_MIN, PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { allSteps, numbered, type Draft } from '../search/steps.js';
import { shuffled, times, weighted, type Dice } from './dice.js';

export const SECOND = 100;
const WAIT: StepData = { wait: 'news', lock: 'm' };
const ENTER: StepData = { down: 'gate' };

/**
 * The makings of one workload for a PintOS scheduler. Whatever is built from them ends under any policy: locks are
 * taken in the order given, and those who wait for the gate or for news are let go by threads that need no such lock.
 */
export class Builder {
  readonly dice: Dice;
  /** A few values, so that there are ties and near misses. */
  private readonly priorities: number[];
  private readonly nices: number[];
  /** The longest that a step usually takes, in ticks. */
  readonly pace: number;

  constructor(dice: Dice, pace: number) {
    this.dice = dice;
    this.pace = pace;
    const some = (min: number, usual: number, max: number): number[] => {
      const centre = dice.oneOf([usual, usual, min + 1, max - 1, dice.between(min + 1, max - 1)]);
      const near = (): number => centre + dice.between(-1, 1);
      return times(dice.between(1, 6), () => dice.oneOf([near(), near(), near(), min, max, dice.between(min, max)]));
    };
    this.priorities = some(PRI_MIN, PRI_DEFAULT, PRI_MAX);
    this.nices = some(NICE_MIN, 0, NICE_MAX);
  }

  /** Mostly whole ticks. */
  duration(most = this.pace): number {
    return this.dice.chance(0.8) ? this.dice.between(1, most) : this.dice.between(1, 4 * most) / 4;
  }

  traits(): Pick<Draft, 'priority' | 'nice'> {
    const { dice } = this;
    return {
      priority: dice.chance(0.85) ? dice.oneOf(this.priorities) : undefined,
      nice: dice.chance(0.6) ? dice.oneOf(this.nices) : undefined,
    };
  }

  thread(steps: StepData[], arrival = this.dice.chance(0.5) ? this.duration() : undefined): Draft {
    return { arrival, ...this.traits(), steps };
  }

  /** Steps that wait for no other thread. */
  work(most: number): StepData[] {
    const { dice } = this;
    const step = (): StepData =>
      weighted<StepData>(
        dice,
        [8, () => ({ run: this.duration() })],
        [2, () => ({ run: this.duration(3) })],
        [4, () => ({ sleep: dice.between(1, this.pace) })],
        [2, () => 'yield'],
        [1, () => ({ spin: dice.between(1, 6) })],
        [3, () => ({ setPriority: dice.oneOf(this.priorities) })],
        [3, () => ({ setNice: dice.oneOf(this.nices) })],
        [1, () => ({ interrupt: this.duration(4) - 0.25 })],
        [2, () => ({ log: 'here' })],
      );
    return times(dice.between(0, most), step);
  }

  /** Short bursts and sleeps, which dodge the fourth tick and sooner or later end on a whole second. */
  naps(): StepData {
    const { dice } = this;
    const steps = [{ run: this.duration(3) }, { sleep: dice.oneOf([1, 1, 2, 3, 4]) }];
    return { repeat: dice.between(2, Math.min(this.pace, SECOND / 2)), steps };
  }

  /** Takes the locks in order, and lets them go in any, with at most that many steps after each. */
  holding(locks: readonly string[], inside: StepData[], most = 1): StepData[] {
    return [
      ...locks.flatMap((acquire) => [{ acquire }, ...this.work(most)]),
      ...inside,
      ...shuffled(this.dice, locks).flatMap((release) => [{ release }, ...this.work(most)]),
    ];
  }

  awaitGate(): StepData[] {
    return [ENTER];
  }

  /** The caller holds the lock from its request until it waits, so the news cannot come too soon. */
  awaitNews(before: StepData[] = [], after: StepData[] = []): StepData[] {
    return [{ acquire: 'm' }, ...before, { up: 'asked' }, WAIT, ...after, { release: 'm' }];
  }

  /** Threads that all come to wait for one semaphore, condition or lock, until about that tick. */
  gathering(until: number, make: (wait: () => StepData[]) => Draft[]): WorkloadData {
    const kind = this.dice.oneOf(['semaphore', 'condition', 'lock']);
    if (kind !== 'lock')
      return this.finish(
        make(() => (kind === 'semaphore' ? this.awaitGate() : this.awaitNews())),
        until,
      );
    const keeper = this.thread([{ acquire: 'door' }, { sleep: until }, { release: 'door' }, ...this.work(2)], 0);
    const waiters = make(() => this.holding(['door'], this.work(1)));
    return this.finish([keeper, ...waiters.map((waiter) => ({ ...waiter, arrival: waiter.arrival ?? 1 }))], until);
  }

  /** Adds the threads that open the gate and bring the news, from about that tick on. */
  finish(threads: readonly Draft[], from: number): WorkloadData {
    const { dice } = this;
    const steps = allSteps({ threads: threads.map((thread) => ({ name: '', ...thread })) });
    const open = (): StepData[] => [dice.chance(0.6) ? { up: 'gate' } : { interrupt: this.duration(3), up: 'gate' }];
    const tell = (): StepData[] => [
      { down: 'asked' },
      { acquire: 'm' },
      dice.chance(0.7) ? { signal: 'news', lock: 'm' } : { broadcast: 'news', lock: 'm' },
      ...this.work(1),
      { release: 'm' },
    ];
    const helper = (wanted: StepData, answer: () => StepData[]): Draft[] => {
      const answers = steps.filter((step) => step === wanted).flatMap(() => [...answer(), ...this.work(1)]);
      if (answers.length === 0) return [];
      const waker = this.thread(answers, from + this.duration());
      // As high as one of the others, so that it may be above some whom it wakes and below the rest.
      return [dice.chance(0.6) ? { ...waker, priority: dice.oneOf(threads).priority } : waker];
    };
    const all = [...threads, ...helper(ENTER, open), ...helper(WAIT, tell)];
    return numbered({ semaphores: { gate: 0, asked: 0 }, threads: all });
  }
}
