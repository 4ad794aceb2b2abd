import { roundTicks } from '@pintos-ts/hw-timer';
import { lengthOf, longestIdleStretch } from '../analyse/cpus.js';
import { History } from '../analyse/history.js';
import { logOf, type Trace } from '../record/record.js';
import { onDropped, remarksOn } from '../words/findings.js';

/** Times are in ticks. */
export interface Findings {
  /** Longest first. Each is one wait for a lock, in which threads of lower priority ran in place of its holder. */
  readonly inversions: readonly {
    readonly thread: string;
    readonly behind: readonly string[];
    readonly holder: string;
    readonly start: number;
    readonly duration: number;
  }[];
  /** The longest time that a thread stayed ready. */
  readonly longestWait: { readonly thread: string; readonly start: number; readonly duration: number } | undefined;
  /** The longest time that a CPU idled while a thread that may run there was ready. Absent if none did. */
  readonly longestIdle?: {
    readonly cpu: number;
    readonly thread: string;
    readonly start: number;
    readonly duration: number;
  };
  /** The same, for people to read. */
  readonly report: string;
}

export function findings(trace: Trace): Findings {
  const history = new History(logOf(trace));
  const { events, longestWait: wait } = history;
  const idle = longestIdleStretch(events, history.cpus);
  return {
    inversions: history.inversions.map(({ thread, behind, holder, stretches, duration }) => ({
      thread: history.thread(thread),
      behind: [...behind.keys()].map((id) => history.thread(id)),
      holder: history.thread(holder),
      start: events.time(stretches[0]?.[0] as number),
      duration: roundTicks(duration),
    })),
    longestWait: wait && {
      thread: history.thread(wait.thread),
      start: events.time(wait.from),
      duration: wait.duration,
    },
    ...(idle && {
      longestIdle: {
        cpu: idle.cpu,
        thread: history.thread(idle.thread),
        start: events.time(idle.from),
        duration: lengthOf(events, idle),
      },
    }),
    report: reportOn(history).join('\n'),
  };
}

export function reportOn(history: History): string[] {
  return [...onDropped(history.log), ...remarksOn(history).map(({ text }) => text)];
}
