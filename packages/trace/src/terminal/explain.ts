import { History } from '../analyse/history.js';
import { printable } from '../analyse/printable.js';
import type { Replay } from '../analyse/replay.js';
import { Kind } from '../record/log.js';
import { logOf, type Trace } from '../record/record.js';
import { onDropped } from '../words/findings.js';
import { listed, tick } from '../words/format.js';
import { departure, merit } from '../words/switches.js';

const READY_NAMED = 8;

/** The schedule as one line to a switch. With `printed`, the program's own console lines stand among them, indented. */
export function* explain(trace: Trace, options: { readonly printed?: boolean } = {}): Iterable<string> {
  const history = new History(logOf(trace));
  const { events, log } = history;
  const replay = history.replay();
  for (let index = 0; index < events.length; index++) {
    replay.advance();
    if (events.kind(index) === Kind.Switch) yield lineOf(replay, history);
    else if (options.printed && events.kind(index) === Kind.Print && events.thread(index) !== 0) {
      yield `  > ${printable(log.lines[events.other(index)] as string)}`;
    }
  }
  yield* onDropped(log);
}

function lineOf(replay: Replay, history: History): string {
  const { current, ready, index } = replay;
  const start = `tick ${tick(history.events.time(index))}: ${departure(replay)}`;
  if (current.id === 0) return `${start}; the CPU idles. Ready: none`;
  const showsPriority = history.order === 'priority';
  const names = ready
    .first(READY_NAMED)
    .map(({ id, priority }) => history.thread(id) + (showsPriority ? ` (${priority})` : ''));
  const donor = replay.donorOf(current);
  const loan = donor ? `; ${history.thread(donor.id)} lends it ${donor.priority}` : '';
  return `${start}; ${history.thread(current.id)} runs (${merit(replay, history)}${loan}). Ready: ${listed(names, ready.size) || 'none'}`;
}
