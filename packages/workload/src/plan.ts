import type { ThreadOptions } from '@pintos-ts/kernel-core';
import type { Path } from './error.js';

// A workload after checking. Loops stay loops, and lists that YAML aliases share stay shared.

export type Step =
  | { readonly kind: 'yield' }
  | { readonly kind: 'run' | 'io' | 'spin' | 'sleep' | 'setPriority' | 'setNice'; readonly amount: number }
  | { readonly kind: 'acquire' | 'release' | 'down' | 'up' | 'log'; readonly text: string }
  | { readonly kind: 'wait' | 'signal' | 'broadcast'; readonly text: string; readonly lock: string }
  | ({ readonly kind: 'repeat'; readonly amount: number } & Block)
  | { readonly kind: 'create'; readonly thread: Recipe }
  | { readonly kind: 'interrupt'; readonly amount: number; readonly up: string | undefined };

/** A list of steps, and what is known of it without going through it. */
export interface Block {
  readonly steps: readonly Step[];
  /** The ticks that one pass computes for. */
  readonly cpu: number;
  readonly hasIo: boolean;
}

/** What a thread is and does, whenever it comes. */
export interface Recipe extends ThreadOptions {
  readonly name: string;
  readonly block: Block;
  /** Whether the param `burst` is the file's own, and so stays as it is after I/O. */
  readonly fixesBurst: boolean;
}

/** Of a thread whose work comes in jobs. */
export interface Timing {
  /** `Infinity` if there is only one job. */
  readonly period: number;
  /** Counted from a job's release. */
  readonly deadline: number;
}

export interface PlannedThread extends Recipe {
  readonly timing: Timing | undefined;
  readonly arrival: number;
  /** When it is created: after any I/O that it begins with, and never if I/O is all that it does or it has no job. */
  readonly start: number | undefined;
}

export interface Plan {
  readonly semaphores: ReadonlyMap<string, number>;
  readonly locks: ReadonlyMap<string, ThreadOptions['params']>;
  /** Periodic jobs are released before this time. */
  readonly until: number;
  readonly threads: readonly PlannedThread[];
  /** The highest CPU that an affinity names, and where. */
  readonly highestCpu?: { readonly cpu: number; readonly path: Path };
  /** How many threads the `create` steps make under each name. */
  readonly creations: ReadonlyMap<string, number>;
}

/** The name of one of `count` threads that the file calls `name`. */
export const numbered = (name: string, copy: number, count: number): string => (count > 1 ? `${name}-${copy}` : name);
