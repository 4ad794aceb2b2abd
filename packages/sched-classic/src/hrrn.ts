import { ticksBetween } from '@pintos-ts/hw-timer';
import { defineScheduler, explained, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { burstOf } from './settings.js';
import { withShortlist } from './shortlist.js';
import { Tournament, type Rules } from './tournament.js';

interface Candidate {
  readonly thread: Thread<Candidate>;
  burst: number;
  readySince: number;
  /** Its number in the order of becoming ready. */
  turn: number;
}

const ratioOf = ({ burst, readySince }: Candidate, now: number): number =>
  burst === 0 ? Infinity : 1 + ticksBetween(readySince, now) / burst;

/** Ratios that differ by less than this factor differ only by floating-point noise, and are a tie. */
const NOISE = 1 + 4 * Number.EPSILON;

const HIGHEST_RATIO: Rules<Candidate> = {
  beats(a, b, now) {
    const ours = ratioOf(a, now);
    const theirs = ratioOf(b, now);
    return a.turn < b.turn ? ours * NOISE >= theirs : ours > theirs * NOISE;
  },
  // A ratio rises in a straight line, and only a shorter job's is steeper. Look again just before the two lines cross.
  leadsUntil(winner, loser) {
    if (loser.burst >= winner.burst) return Infinity;
    const headStart = ticksBetween(winner.readySince, loser.readySince);
    return (loser.readySince + (headStart * loser.burst) / (winner.burst - loser.burst)) * (1 - 1e-12);
  },
};

/** Highest response ratio next: `sjf` with aging, so that no job starves. It too must be told each job's length. */
export function hrrn(): SchedulerPlugin {
  return defineScheduler<Candidate>({
    name: 'hrrn',
    description: 'highest (time ready + burst) / burst first; no preemption',
    multiCpu: true,
    create(host) {
      const ready = withShortlist<Candidate>(host, () => {
        const tournament = new Tournament(HIGHEST_RATIO);
        return {
          add: ({ data }) => tournament.add(data),
          remove: ({ data }) => tournament.remove(data),
          takeNext: () => tournament.pop(host.now)?.thread,
        };
      });
      const reason = ({ data }: Thread<Candidate>): string =>
        `highest response ratio, ${Number(ratioOf(data, host.now).toFixed(3))}`;
      let turns = 0;

      return {
        threadCreated: (thread) => ({ thread, burst: 0, readySince: 0, turn: 0 }),
        enqueue(thread) {
          const { data } = thread;
          data.burst = burstOf(thread);
          data.readySince = host.now;
          data.turn = turns++;
          ready.add(thread);
        },
        pick: explained(ready.takeNext, { reason }),
        withdraw: ready.remove,
        slice: () => Infinity,
      };
    },
  });
}
