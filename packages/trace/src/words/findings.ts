import type { History } from '../analyse/history.js';
import type { Inversion } from '../analyse/inversions.js';
import { lateness, type Job } from '../analyse/jobs.js';
import type { Wait } from '../analyse/lane.js';
import type { Log } from '../record/log.js';
import { onCosts, onIdleStretches, onMigrations } from './cpus.js';
import { counted, listed, tick, type Remark } from './format.js';

const MOST_LISTED = 3;

/** What is worth knowing about a run, a sentence each. */
export function remarksOn(history: History): Remark[] {
  const { inversions, longestWait } = history;
  const remarks = inversions.slice(0, MOST_LISTED).map((inversion) => onInversion(history, inversion));
  if (inversions.length > MOST_LISTED) {
    remarks.push({ text: `And ${counted(inversions.length - MOST_LISTED, 'shorter inversion')}.` });
  }
  const couldHaveOne = history.holds.size > 0 && history.log.end > 0;
  if (inversions.length === 0 && couldHaveOne) remarks.push({ text: 'No priority inversion.' });
  remarks.push(...onDeadlines(history), ...onIdleStretches(history));
  remarks.push(longestWait ? onWait(history, longestWait) : { text: 'No time passed while a thread was ready.' });
  return [...remarks, ...onMigrations(history), ...onCosts(history)];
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

function onDeadlines(history: History): Remark[] {
  const jobs = [...history.jobs.values()].flat();
  const missed = jobs.filter((job) => lateness(history.events, job) > 0);
  // After a deadlock or a timeout, jobs may be overdue that their threads never took up.
  const total = Math.max(history.log.missed ?? 0, missed.length);
  const share =
    total > missed.length
      ? `, counting ${counted(total - missed.length, 'job')} that never began`
      : ` of ${counted(jobs.length, 'job')}`;
  if (total === 0)
    return jobs.length > 0 ? [{ text: `No deadline was missed, in ${counted(jobs.length, 'job')}.` }] : [];
  if (missed.length === 0) return [{ text: `Missed deadlines: ${total}${share}.`, isFault: true }];
  const first = missed.reduce((earliest, job) => (job.due < earliest.due ? job : earliest));
  const text = `Missed deadlines: ${total}${share}. The first: ${onMiss(history, first)}`;
  return [{ text, event: Math.min(first.to, history.events.length - 1), isFault: true }];
}

export function onMiss(history: History, job: Job): string {
  const { events } = history;
  const fate =
    job.finish !== undefined
      ? `finished ${counted(lateness(events, job), 'tick')} late`
      : `had not finished by tick ${tick(history.log.end)}`;
  return `${history.thread(job.thread)} was due at tick ${tick(job.due)}, and ${fate}.`;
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
