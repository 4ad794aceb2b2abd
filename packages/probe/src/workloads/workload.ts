import { NICE_MAX, NICE_MIN, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';

export type Policy = 'priority' | 'mlfqs';

/** These are `PROBE_THREADS` and `PROBE_OBJECTS` of `probe.c`. With 8 locks, no chain is longer than the rules ask for. */
const MOST_THREADS = 12;
const OBJECTS = 8;
const MOST_TICKS = 10_000;

const OBJECT = [0, OBJECTS - 1] as const;

/** The calls, each with the least and the greatest argument that it takes. */
const ARGUMENTS = {
  look: [0, 0],
  yield: [0, 0],
  create: [1, MOST_THREADS - 1],
  compute: [1, MOST_TICKS],
  sleep: [-MOST_TICKS, MOST_TICKS],
  priority: [PRI_MIN, PRI_MAX],
  nice: [NICE_MIN, NICE_MAX],
  down: OBJECT,
  up: OBJECT,
  acquire: OBJECT,
  try: OBJECT,
  release: OBJECT,
  wait: OBJECT,
  signal: OBJECT,
  broadcast: OBJECT,
} as const;

/** Every thread's last call is `exit`, which a workload does not spell out. */
export type Call = keyof typeof ARGUMENTS | 'exit';

/** Condition n goes with lock n. A `release` after a `try` that failed is passed over. */
export interface Step {
  readonly call: Call;
  readonly arg: number;
}

export interface Script {
  readonly priority: number;
  readonly steps: readonly Step[];
}

/** A script for each thread. The probe starts the first, and `create` steps start the rest. */
export type Workload = readonly Script[];

export const EXIT: Step = { call: 'exit', arg: 0 };

export const nameOf = (thread: number): string => String.fromCharCode('A'.charCodeAt(0) + thread);

export const callsIn = (workload: Workload): Set<Call> =>
  new Set(workload.flatMap(({ steps }) => steps.map(({ call }) => call)));

export const sizeOf = (workload: Workload): number => workload.reduce((sum, { steps }) => sum + 1 + steps.length, 0);

/** As `probe.c` reckons it: with any scheduler the workload is over, or stuck, after so many ticks. */
export const durationOf = (workload: Workload): number =>
  workload
    .flatMap(({ steps }) => steps)
    .reduce((sum, { call, arg }) => sum + (call === 'compute' || call === 'sleep' ? Math.max(1, arg) : 0), 2);

/** The line that `probe.c` reads. */
export function textOf(workload: Workload): string {
  return workload
    .flatMap(({ priority, steps }) => [`thread:${priority}`, ...steps.map(({ call, arg }) => `${call}:${arg}`)])
    .join(' ');
}

/** Reads such a line, in which `:0` may be left out. Returns nothing unless it is a legal workload. */
export function parseWorkload(text: string): Workload | undefined {
  const scripts: { priority: number; steps: Step[] }[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const [, call = '', arg = '0'] = /^([a-z]+)(?::(-?\d+))?$/.exec(word) ?? [];
    if (call === 'thread') scripts.push({ priority: Number(arg), steps: [] });
    else if (!scripts.at(-1)?.steps.push({ call: call as Call, arg: Number(arg) })) return undefined;
  }
  return isLegal(scripts) ? scripts : undefined;
}

/** Whether PintOS allows every call, in whatever order the threads run. Only then is a crash the kernel's fault. */
export function isLegal(workload: Workload): boolean {
  const created = workload.flatMap(({ steps }, creator) =>
    steps.flatMap(({ call, arg }) => (call === 'create' ? [arg > creator && arg < workload.length ? arg : NaN] : [])),
  );
  const isEachCreatedOnce =
    created.length === workload.length - 1 && new Set(created).size === created.length && !created.includes(NaN);
  return isEachCreatedOnce && workload.every(isLegalScript);
}

function isLegalScript({ priority, steps }: Script): boolean {
  /** For each lock that it may hold, whether it is sure to. */
  const held = new Map<number, boolean>();
  // Locks are waited for in rising order, so that no two threads can deadlock.
  const isHighest = (lock: number): boolean => [...held.keys()].every((other) => other <= lock);

  function allows({ call, arg }: Step): boolean {
    if (call === 'exit' || !Object.hasOwn(ARGUMENTS, call) || !isWithin(arg, ARGUMENTS[call])) return false;
    if (call === 'release') return held.delete(arg);
    if (call === 'signal' || call === 'broadcast') return held.get(arg) === true;
    if (call === 'wait') return held.get(arg) === true && isHighest(arg);
    if (call !== 'acquire' && call !== 'try') return true;
    if (held.has(arg) || (call === 'acquire' && !isHighest(arg))) return false;
    held.set(arg, call === 'acquire');
    return true;
  }

  return isWithin(priority, ARGUMENTS.priority) && steps.every(allows) && held.size === 0;
}

const isWithin = (value: number, [least, greatest]: readonly [number, number]): boolean =>
  value >= least && value <= greatest;

/** For the workloads that are written out in this package: one line for each thread. */
export function workloadOf(...threads: string[]): Workload {
  const workload = parseWorkload(threads.map((thread) => `thread:${thread}`).join(' '));
  if (!workload) throw new Error(`this workload is not legal: ${threads.join('; ')}`);
  return workload;
}
