import { roundTicks } from '@pintos-ts/hw-timer';
import { eachTurn, lengthOf, longestIdleStretch, overheadOf, type IdleStretch, type Stretch } from '../analyse/cpus.js';
import type { History } from '../analyse/history.js';
import { counted, tick, type Remark } from './format.js';

// Findings on how the CPUs were used. Each gives no remark if it has nothing to say.

const totalOf = ({ events }: History, stretches: readonly Stretch[]): number =>
  stretches.reduce((sum, stretch) => roundTicks(sum + lengthOf(events, stretch)), 0);

export function onIdleStretches(history: History): Remark[] {
  const longest = longestIdleStretch(history.events, history.cpus);
  if (!longest) return [];
  const stretches = history.cpus.flatMap(({ idleStretches }) => idleStretches);
  const total = totalOf(history, stretches);
  const more =
    total > totalOf(history, [longest]) ? ` In all, ${counted(total, 'tick')} of CPU time went unused like this.` : '';
  return [{ text: onIdleStretch(history, longest) + more, event: longest.from, cpu: longest.cpu, isFault: true }];
}

export function onIdleStretch(history: History, stretch: IdleStretch): string {
  const { events, log } = history;
  const name = history.thread(stretch.thread);
  const who = stretch.isOneWait
    ? `${name}, which could use it, waited`
    : `threads that could use it waited, starting with ${name}`;
  return (
    `Idle CPU: ${log.cpus > 1 ? `CPU ${stretch.cpu}` : 'the CPU'} idled for ${counted(lengthOf(events, stretch), 'tick')} ` +
    `from tick ${tick(events.time(stretch.from))} while ${who}.`
  );
}

export function onMigrations(history: History): Remark[] {
  const { events, migrations, log } = history;
  const [first] = migrations;
  if (!first) return log.cpus > 1 ? [{ text: 'No thread migrated.' }] : [];
  const { event, previous } = first;
  const text =
    `Migrations: ${migrations.length}. ${migrations.length > 1 ? 'The first: ' : ''}${history.thread(events.thread(event))} ` +
    `went from CPU ${events.cpu(previous)} to CPU ${events.cpu(event)} at tick ${tick(events.time(event))}.`;
  return [{ text, event }];
}

export function onCosts(history: History): Remark[] {
  const { events, cpus } = history;
  let overhead = 0;
  for (const cpu of cpus)
    eachTurn(events, cpu, (_, from, to) => (overhead = roundTicks(overhead + overheadOf(events, from, to))));
  const spins = cpus.flatMap((cpu) => cpu.spins);
  const spinning = totalOf(history, spins);
  return [
    ...(overhead > 0 ? [{ text: `Overhead took ${counted(overhead, 'tick')} of CPU time.` }] : []),
    ...(spinning > 0 ? [{ text: `Spinning took ${counted(spinning, 'tick')} of CPU time.` }] : []),
  ];
}
