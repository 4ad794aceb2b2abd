import { eachTurn, overheadOf } from '../analyse/cpus.js';
import { History } from '../analyse/history.js';
import { lateness, type Job } from '../analyse/jobs.js';
import { eachSpan, type Lane } from '../analyse/lane.js';
import { Kind } from '../record/log.js';
import { logsOf, type Trace } from '../record/record.js';
import { onIdleStretches } from '../words/cpus.js';
import { onDropped, onInversion } from '../words/findings.js';
import { Tracks } from './tracks.js';

/** The Trace Event JSON that Perfetto opens. Each trace is a process. */
export function toPerfetto(traces: Trace | readonly Trace[]): string {
  const lines: string[] = [];
  for (const [index, log] of logsOf(traces).entries()) {
    const history = new History(log);
    const tracks = new Tracks(history, index + 1, lines);
    if (log.cpus > 1) writeCpus(history, tracks);
    const tids = history.lanes.map((lane) => writeThread(history, tracks, lane));
    writeRemarks(history, tracks);
    writeLocks(history, tracks);
    writeCounters(history, tracks);
    writeArrows(history, tracks, (thread) => tids[thread - 1] as number);
  }
  return `{"traceEvents":[\n${lines.join(',\n')}\n]}\n`;
}

function writeCpus(history: History, tracks: Tracks): void {
  const { events } = history;
  const tids = history.cpus.map((cpu) => {
    const tid = tracks.open(`CPU ${cpu.id}`);
    eachTurn(events, cpu, (thread, from, to) =>
      tracks.slice(tid, history.thread(thread), tracks.at(from), tracks.at(to)),
    );
    for (const { from, to } of cpu.idleStretches)
      tracks.slice(tid, 'idle with a thread ready', tracks.at(from), tracks.at(to));
    return tid;
  });
  const placeOf = (event: number): [number, number] => [tids[events.cpu(event)] as number, tracks.at(event)];
  for (const { previous, event } of history.migrations) tracks.arrow('migration', placeOf(previous), placeOf(event));
}

/** Returns its track. */
function writeThread(history: History, tracks: Tracks, lane: Lane): number {
  const { events, log } = history;
  const tid = tracks.open(history.thread(lane.id));
  eachSpan(events, lane, (state, from, to) => {
    const [start, end] = [tracks.at(from), tracks.at(to)];
    const object = state === 'blocked' ? events.other(from) : 0;
    if (state !== 'running')
      return tracks.slice(tid, object ? `blocked on ${history.object(object)}` : state, start, end);
    const cpu = log.cpus > 1 ? events.cpu(from) : undefined;
    tracks.slice(tid, state, start, end, {
      'previous thread': events.reason(from),
      reason: events.pickReason(from),
      cpu,
    });
    const overheadEnd = tracks.atTime(events.time(from) + overheadOf(events, from, to));
    tracks.slice(tid, 'overhead', start, Math.min(end, overheadEnd));
  });
  for (const { lock, from, to } of history.spins.get(lane.id) ?? []) {
    tracks.slice(tid, `spinning on ${history.object(lock)}`, tracks.at(from), tracks.at(to));
  }
  const jobs = history.jobs.get(lane.id);
  if (jobs) writeJobs(history, tracks, tracks.open(`${history.thread(lane.id)}: jobs`), jobs);
  return tid;
}

function writeJobs({ events, log }: History, tracks: Tracks, tid: number, jobs: readonly Job[]): void {
  for (const [index, job] of jobs.entries()) {
    const { release, due, from, to } = job;
    const late = lateness(events, job);
    const start = Math.max(tracks.at(from), tracks.atTime(release));
    tracks.slice(tid, `job ${index + 1}${late > 0 ? ', late' : ''}`, start, tracks.at(to), { release, due, late });
    tracks.instant(tid, 'release', tracks.atTime(release));
    if (due <= log.end) tracks.instant(tid, late > 0 ? 'missed deadline' : 'deadline', tracks.atTime(due));
  }
}

function writeRemarks(history: History, tracks: Tracks): void {
  const { events, log } = history;
  const tid = tracks.open('console and findings');
  for (let index = 0; index < events.length; index++) {
    if (events.kind(index) === Kind.Print)
      tracks.instant(tid, log.lines[events.other(index)] as string, tracks.at(index));
  }
  const remarks = [...history.inversions.map((each) => onInversion(history, each)), ...onIdleStretches(history)];
  for (const { text, event = 0 } of remarks) tracks.instant(tid, text, tracks.at(event));
  for (const text of onDropped(log)) tracks.instant(tid, text, tracks.at(events.length));
}

function writeLocks(history: History, tracks: Tracks): void {
  const { events } = history;
  for (const [lock, changes] of history.holds) {
    const tid = tracks.open(history.object(lock));
    changes.forEach((from, position) => {
      if (events.kind(from) !== Kind.Acquire) return;
      const end = tracks.at(changes[position + 1] ?? events.length);
      tracks.slice(tid, `held by ${history.thread(events.thread(from))}`, tracks.at(from), end);
    });
  }
}

function writeCounters(history: History, tracks: Tracks): void {
  for (const [plot, series] of history.plots) {
    for (const [thread, points] of series) {
      const name = thread === 0 ? plot : `${plot}: ${history.thread(thread)}`;
      for (const point of points) tracks.counter(name, tracks.at(point), history.events.value(point));
    }
  }
}

/** Each end of an arrow gets a slice that begins at its event. A woken thread has one already: it is ready. */
function writeArrows(history: History, tracks: Tracks, tidOf: (thread: number) => number): void {
  for (const { kind, event, from } of history.arrows) {
    const [to, at] = [history.events.thread(event), tracks.at(event)];
    tracks.slice(tidOf(from), `${kind === 'donation' ? 'donates to' : 'wakes'} ${history.thread(to)}`, at, at + 1);
    if (kind === 'donation') tracks.slice(tidOf(to), `${kind} from ${history.thread(from)}`, at, at + 1);
    tracks.arrow(kind, [tidOf(from), at], [tidOf(to), at]);
  }
}
