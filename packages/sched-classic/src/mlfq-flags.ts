import type { Flag, SchedulerHost } from '@pintos-ts/kernel-core';
import { listOf, refuse } from './lists.js';

const ONE_EACH = '1 each';
const MOST_LEVELS = 64;

const quanta: Flag<string> = { name: 'quanta', help: "each level's quantum, top level first", default: '10,10,10' };
const allotments: Flag<string> = {
  name: 'allotments',
  help: 'how many quanta a job may use at each level, such as 2,2,1',
  default: ONE_EACH,
};
const boost: Flag<number> = {
  name: 'boost',
  help: 'move every job to the top each N ticks; 0 for never',
  default: 0,
  min: 0,
  integer: true,
};
const stay: Flag<boolean> = { name: 'stay', help: "I/O refills a job's quantum and allotment", default: false };
const iobump: Flag<boolean> = {
  name: 'iobump',
  help: 'a job back from I/O joins the head of its level',
  default: false,
};

export const mlfqFlags: readonly Flag[] = [quanta, allotments, boost, stay, iobump];

export interface Level {
  /** 0 at the top. */
  readonly depth: number;
  /** As the book numbers its queues: 0 at the bottom. */
  readonly number: number;
  readonly quantum: number;
  readonly allotment: number;
}

export interface MlfqSettings {
  /** Top level first. */
  readonly levels: readonly Level[];
  readonly boost: number;
  readonly stay: boolean;
  readonly iobump: boolean;
}

export function mlfqSettings(host: SchedulerHost): MlfqSettings {
  return { levels: levelsOf(host), boost: host.flag(boost), stay: host.flag(stay), iobump: host.flag(iobump) };
}

function levelsOf(host: SchedulerHost): Level[] {
  const lengths = listOf(host, quanta, 'numbers of 0.001 or more', (n) => Number.isFinite(n) && n >= 0.001);
  const { length } = lengths;
  if (length > MOST_LEVELS) refuse(`-quanta may have ${MOST_LEVELS} levels at most, got ${length}`);
  const counts =
    host.flag(allotments) === ONE_EACH
      ? lengths.map(() => 1)
      : listOf(host, allotments, 'integers of 1 or more', (n) => Number.isInteger(n) && n >= 1);
  if (counts.length !== length) {
    refuse(
      `-quanta and -allotments need one number for each level, but -quanta=${lengths.join()} has ${length} and -allotments=${counts.join()} has ${counts.length}`,
    );
  }
  return lengths.map((quantum, depth) => ({
    depth,
    number: length - 1 - depth,
    quantum,
    allotment: counts[depth] as number,
  }));
}
