import type { Thread } from '@pintos-ts/kernel-core';
import { askedNiceOf } from '../rules/asked-nice.js';
import type { WatchedRun, Watcher } from '../rules/rule.js';

/** A breach must exceed its bound by more than this, since times are rounded decimals. */
export const SLACK = 1e-6;

/** A live thread as it was during a stretch. By the time that one ends, the thread itself may have changed. */
export interface Life {
  readonly thread: Thread;
  status: 'ready' | 'running' | 'blocked';
  priority: number;
  nice: number;
  /** For a rule to keep count in. It goes back to 0 when the thread gets a CPU. */
  count: number;
}

/** A span of time in which nothing changed. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly lives: ReadonlyMap<Thread, Life>;
  /** By CPU. An idle one has none. */
  readonly running: readonly (Life | undefined)[];
}

/**
 * Tells of each stretch as it ends. Within an instant CPUs take turns, and threads pass through states that no
 * scheduler could avoid, so promises speak only of states that last.
 */
export function followStretches({ kernel }: WatchedRun, onStretch: (stretch: Stretch) => void): Watcher {
  const lives = new Map<Thread, Life>();
  const running = Array.from<Life | undefined>({ length: kernel.cpus });
  let start = 0;

  function catchUp(): void {
    const end = kernel.now;
    if (end > start) onStretch({ start, end, lives, running });
    start = end;
  }

  function change(thread: Thread, changes: Partial<Life>): void {
    catchUp();
    const life = lives.get(thread);
    if (life) Object.assign(life, changes);
    if (life && changes.status === 'running') life.count = 0;
  }

  kernel
    .on('create', ({ thread }) => {
      catchUp();
      lives.set(thread, { thread, status: 'ready', priority: thread.priority, nice: thread.nice, count: 0 });
    })
    .on('switch', ({ from, to, cpu }) => {
      if (lives.get(from)?.status === 'running') change(from, { status: 'ready' });
      change(to, { status: 'running' });
      running[cpu] = lives.get(to);
    })
    .on('block', ({ thread }) => change(thread, { status: 'blocked' }))
    .on('wake', ({ thread }) => change(thread, { status: 'ready' }))
    .on('priority', ({ thread, to }) => change(thread, { priority: to }))
    .on('exit', ({ thread }) => (catchUp(), lives.delete(thread)));
  return { niceChanged: (thread) => change(thread, { nice: askedNiceOf(thread) }), settled: catchUp };
}

/** Rounds away the dust of binary fractions. */
export const rounded = (value: number, digits = 6): number => Number(value.toFixed(digits));

export const inTicks = (value: number): string =>
  `${rounded(value, 2).toLocaleString('en')} tick${value === 1 ? '' : 's'}`;
