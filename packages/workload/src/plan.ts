import type { ThreadOptions } from '@pintos-ts/kernel-core';

// A workload after checking. Loops stay loops, and lists that YAML aliases share stay shared.

export type Step =
  | { readonly kind: 'yield' }
  | { readonly kind: 'run' | 'spin' | 'sleep' | 'setPriority' | 'setNice'; readonly amount: number }
  | { readonly kind: 'acquire' | 'release' | 'down' | 'up' | 'log'; readonly text: string }
  | { readonly kind: 'wait' | 'signal' | 'broadcast'; readonly text: string; readonly lock: string }
  | { readonly kind: 'repeat'; readonly amount: number; readonly steps: readonly Step[] }
  | { readonly kind: 'create'; readonly thread: Recipe }
  | { readonly kind: 'interrupt'; readonly amount: number; readonly up: string | undefined };

/** What a thread is and does, whenever it comes. */
export interface Recipe extends ThreadOptions {
  readonly name: string;
  readonly steps: readonly Step[];
}

export interface PlannedThread extends Recipe {
  readonly at: number;
}

export interface Plan {
  readonly semaphores: ReadonlyMap<string, number>;
  readonly threads: readonly PlannedThread[];
  /** How many threads the `create` steps make under each name. */
  readonly creations: ReadonlyMap<string, number>;
}

/** The name of one of `count` threads that the file calls `name`. */
export const numbered = (name: string, copy: number, count: number): string => (count > 1 ? `${name}-${copy}` : name);
