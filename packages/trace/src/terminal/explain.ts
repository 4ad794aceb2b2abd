import { History } from '../analyse/history.js';
import { printable } from '../analyse/printable.js';
import { Replay } from '../analyse/replay.js';
import type { LockState } from '../analyse/state.js';
import { QUEUE_KEPT } from '../record/dispatches.js';
import { Kind } from '../record/log.js';
import { logOf, type Trace } from '../record/record.js';
import { onDropped } from '../words/findings.js';
import { listed, tick } from '../words/format.js';
import { costs, departure, held, idleness, whyPicked } from '../words/switches.js';

/** Of more CPUs than this, a line only counts the busy ones. */
const CPUS_NAMED = 8;

/** The schedule as one line to a switch. With `printed`, the program's own console lines stand among them, indented. */
export function* explain(trace: Trace, options: { readonly printed?: boolean } = {}): Iterable<string> {
  const history = new History(logOf(trace));
  const { events, log } = history;
  const replay = new Replay(history);
  for (let index = 0; index < events.length; index++) {
    replay.advance();
    if (events.kind(index) === Kind.Switch) yield switchLine(replay, history);
    else if (events.kind(index) === Kind.Spin) yield spinLine(replay);
    else if (options.printed && events.kind(index) === Kind.Print && events.thread(index) !== 0) {
      yield `  > ${printable(log.lines[events.other(index)] as string)}`;
    }
  }
  yield* onDropped(log);
}

function switchLine(replay: Replay, history: History): string {
  const cpus = history.log.cpus > 1 ? `. CPUs: ${onEachCpu(replay)}` : '';
  return `${stamp(replay, replay.cpu)}: ${departure(replay)}; ${arrival(replay)}. Ready: ${queue(replay, history)}${cpus}`;
}

function spinLine(replay: Replay): string {
  const { namedLog, index } = replay;
  const { id, cpu = 0, spinsOn } = replay.thread(namedLog.events.thread(index));
  return `${stamp(replay, cpu)}: ${namedLog.thread(id)} spins on ${held(replay, spinsOn as LockState)}`;
}

const stamp = ({ namedLog, index }: Replay, cpu: number): string =>
  `tick ${tick(namedLog.events.time(index))}${namedLog.log.cpus > 1 ? `, CPU ${cpu}` : ''}`;

function arrival(replay: Replay): string {
  const { namedLog, current } = replay;
  if (current.id === 0) {
    const why = idleness(replay);
    return `the CPU idles${why ? ` (${why})` : ''}`;
  }
  const donor = replay.donorOf(current);
  const loan = donor ? `; ${namedLog.thread(donor.id)} lends it ${donor.priority}` : '';
  const paid = costs(replay).join(' and ');
  return `${namedLog.thread(current.id)} runs (${whyPicked(replay)}${loan})${paid && `; it ${paid}`}`;
}

/** In the scheduler's order if it gave one, and else by how long they have waited. */
function queue(replay: Replay, history: History): string {
  const { ready, index } = replay;
  const queued = replay.stillQueued(index);
  const names = (queued.length > 0 ? queued : ready.all.firstFew(QUEUE_KEPT)).map(
    ({ id, priority }) => history.thread(id) + (history.showsPriority ? ` (${priority})` : ''),
  );
  return listed(names, ready.size) || 'none';
}

function onEachCpu({ namedLog, running }: Replay): string {
  if (running.length <= CPUS_NAMED) return running.map(({ id }) => namedLog.thread(id)).join(' | ');
  return `${running.filter(({ id }) => id !== 0).length} of ${running.length} busy`;
}
