import type { ThreadOptions } from '@pintos-ts/kernel-core';

// A workload after checking. Loops stay loops, and lists that YAML aliases share stay shared.

export type Step =
  | { readonly kind: 'yield' }
  | { readonly kind: 'run' | 'spin' | 'sleep' | 'setPriority' | 'setNice'; readonly amount: number }
  | { readonly kind: 'acquire' | 'release' | 'down' | 'up' | 'log'; readonly text: string }
  | { readonly kind: 'wait' | 'signal' | 'broadcast'; readonly text: string; readonly lock: string }
  | { readonly kind: 'repeat'; readonly amount: number; readonly steps: readonly Step[] };

export interface PlannedThread extends ThreadOptions {
  readonly name: string;
  readonly at: number;
  readonly steps: readonly Step[];
}

export interface Plan {
  readonly semaphores: ReadonlyMap<string, number>;
  readonly threads: readonly PlannedThread[];
}
