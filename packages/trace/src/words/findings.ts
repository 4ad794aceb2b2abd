import type { History, Wait } from '../analyse/history.js';
import type { Inversion } from '../analyse/inversions.js';
import type { Log } from '../record/log.js';
import { counted, listed, tick } from './format.js';

const MOST_LISTED = 3;

interface Remark {
  readonly text: string;
  /** The event to look at. */
  readonly event?: number;
  readonly isFault?: boolean;
}

/** What is worth knowing about a run, a sentence each. */
export function remarksOn(history: History): Remark[] {
  const { inversions, longestWait } = history;
  const remarks = inversions.slice(0, MOST_LISTED).map((inversion) => onInversion(history, inversion));
  if (inversions.length > MOST_LISTED) {
    remarks.push({ text: `And ${counted(inversions.length - MOST_LISTED, 'shorter inversion')}.` });
  }
  const couldHaveOne = history.holds.size > 0 && history.log.end > 0;
  if (inversions.length === 0 && couldHaveOne) remarks.push({ text: 'No priority inversion.' });
  remarks.push(longestWait ? onWait(history, longestWait) : { text: 'No time passed while a thread was ready.' });
  return remarks;
}

export function onInversion(history: History, inversion: Inversion): Remark {
  const { thread, priority, lock, holder, behind, stretches, duration } = inversion;
  const event = stretches[0]?.[0] as number;
  const others = [...behind].slice(0, MOST_LISTED).map(([id, level]) => `${history.thread(id)} (${level})`);
  const text =
    `Priority inversion: ${history.thread(thread)} (${priority}) was behind ${listed(others, behind.size)} ` +
    `for ${counted(duration, 'tick')} from tick ${tick(history.events.time(event))}; ` +
    `it needed ${history.object(lock)}, and ${history.thread(holder)} could not run to free it.`;
  return { text, event, isFault: true };
}

function onWait(history: History, { thread, from, duration }: Wait): Remark {
  const start = tick(history.events.time(from));
  return {
    text: `Longest wait: ${history.thread(thread)} stayed ready for ${counted(duration, 'tick')} from tick ${start}.`,
    event: from,
  };
}

/** One sentence if events were dropped, else none. */
export function onDropped({ dropped, end }: Log): string[] {
  return dropped > 0 ? [`The trace was full at tick ${tick(end)}, and lacks ${counted(dropped, 'later event')}.`] : [];
}
