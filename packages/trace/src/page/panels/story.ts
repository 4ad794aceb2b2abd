import { printable } from '../../analyse/printable.js';
import type { Replay } from '../../analyse/replay.js';
import type { LockState, ThreadState } from '../../analyse/state.js';
import { Kind } from '../../record/log.js';
import { counted, tick } from '../../words/format.js';
import { costs, departure, held, idleness, whyPicked, waitsFor } from '../../words/switches.js';
import type { Run } from '../run.js';
import { lastUpTo } from '../search.js';

const LONGEST_CHAIN = 12;

/** The replay stands at that event, or after it with nothing changed. */
export function describeEvent(replay: Replay, index: number): string {
  const { namedLog } = replay;
  const { events, log } = namedLog;
  const thread = replay.thread(events.thread(index));
  const name = namedLog.thread(thread.id);
  const other = events.other(index);
  switch (events.kind(index)) {
    case Kind.Create:
      return `${other === 0 ? `${name} starts` : `${namedLog.thread(other)} creates ${name}`}, at priority ${thread.priority}.`;
    case Kind.Switch:
      return `${log.cpus > 1 ? `CPU ${events.cpu(index)}` : 'The CPU'} goes from ${namedLog.thread(other)} to ${name}.`;
    case Kind.Block:
      return `${name} ${thread.state === 'asleep' ? 'sleeps' : 'blocks'} ${waitsFor(replay, thread)}.`;
    case Kind.Wake:
      return `${other === 0 ? 'An interrupt' : namedLog.thread(other)} wakes ${name}.`;
    case Kind.Exit:
      return `${name} exits.`;
    case Kind.Priority: {
      const donor = replay.donorOf(thread);
      if (!donor?.wants) return `The priority of ${name} becomes ${thread.priority}.`;
      return `${namedLog.thread(donor.id)} donates priority ${thread.priority} to ${name}, which holds ${namedLog.object(donor.wants.id)}.`;
    }
    case Kind.Acquire:
      return `${name} takes ${namedLog.object(other)}.`;
    case Kind.Release:
      return `${name} releases ${namedLog.object(other)}.`;
    case Kind.Spin:
      return `${name} spins on ${held(replay, thread.spinsOn as LockState)}.`;
    case Kind.Job:
      return `The job of ${name} is now the one released at tick ${tick(other)} and due at tick ${tick(events.value(index))}.`;
    case Kind.JobDone:
      return events.value(index) > 0
        ? `${name}'s job will finish after ${counted(events.value(index), 'tick')} of I/O.`
        : `${name} finishes its job.`;
    default:
      return `${thread.id === 0 ? 'The kernel' : name} prints: ${printable(log.lines[other] as string).slice(0, 500)}`;
  }
}

/** Why the thread that has a CPU at that event got it. */
export function whyRunning(run: Run, event: number, cpu: number): string[] {
  const replay = run.switchBefore(event, cpu);
  if (!replay) return [run.log.cpus > 1 ? 'No thread has run here yet.' : 'No thread has run yet.'];
  const { current, index } = replay;
  const since = `Since tick ${tick(run.events.time(index))}, when ${departure(replay)}.`;
  if (current.id === 0) return [since, `Why it went idle: ${idleness(replay) ?? 'no thread was ready'}.`];
  const paid = costs(replay).join(' and ');
  return [
    since,
    `Why this one: ${whyPicked(replay)}. ${readiness(run, current.id, index)}`,
    ...(paid ? [`For this turn it ${paid}.`] : []),
  ];
}

function readiness(run: Run, thread: number, dispatch: number): string {
  const changes = run.lanes[thread - 1]?.changes ?? [];
  const position = lastUpTo(changes, dispatch) - 1;
  const event = changes[position] as number;
  return `It was ready from tick ${tick(run.events.time(event))}, when ${causeOf(run, event, changes[position - 1])}.`;
}

/** What made a thread ready. `before` is its change of state before that. */
function causeOf(run: Run, event: number, before: number | undefined): string {
  const { events } = run;
  if (before === undefined) return 'it was created';
  if (events.kind(event) === Kind.Switch) return 'it last left the CPU';
  if (events.other(event) !== 0) return `${run.thread(events.other(event))} woke it`;
  const until = events.value(before);
  if (until === 0 || events.time(event) < until) return 'an interrupt woke it';
  return events.other(before) === 0 ? 'its sleep ended' : 'its wait reached its time limit';
}

/** Where a thread's priority comes from, a link to a line. */
export function donationChain(replay: Replay, thread: ThreadState): string[] {
  const { namedLog } = replay;
  const links: string[] = [];
  for (let donor = replay.donorOf(thread); donor?.wants; donor = replay.donorOf(donor)) {
    if (links.length === LONGEST_CHAIN) return [...links, '↑ and so on'];
    if (links.length === 0) links.push(`Its priority of ${donor.priority} is donated:`);
    links.push(`↑ through ${namedLog.object(donor.wants.id)}, by ${namedLog.thread(donor.id)}`);
  }
  return links;
}
