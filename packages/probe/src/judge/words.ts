import { nameOf, type Step } from '../workloads/workload.js';
import type { Range } from './state.js';

export const rangeText = ([low, high]: Range): string => (low === high ? `${low}` : `${low} to ${high}`);

export const withPriority = (thread: number, range: Range): string =>
  `${nameOf(thread)} (priority ${rangeText(range)})`;

const FUNCTIONS = {
  look: 'thread_get_priority',
  compute: 'compute',
  create: 'thread_create',
  exit: 'thread_exit',
  yield: 'thread_yield',
  sleep: 'timer_sleep',
  priority: 'thread_set_priority',
  nice: 'thread_set_nice',
  down: 'sema_down',
  up: 'sema_up',
  acquire: 'lock_acquire',
  try: 'lock_try_acquire',
  release: 'lock_release',
  wait: 'cond_wait',
  signal: 'cond_signal',
  broadcast: 'cond_broadcast',
};

/** The function of PintOS that a step calls. */
export const functionOf = ({ call }: Step): string => FUNCTIONS[call];

export const objectName = (kind: 'lock' | 'sema' | 'cond', index: number): string => `${kind}${index}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
