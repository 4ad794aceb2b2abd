import { PRI_DEFAULT } from '@pintos-ts/kernel-core';
import type { Block, Plan, Recipe, Step } from './plan.js';

/** A workload's size, and what it has in it that only some schedulers heed. */
export interface Features {
  /** Those that `create` steps make aside. */
  readonly threads: number;
  readonly prioritiesDiffer: boolean;
  readonly arrivalsDiffer: boolean;
  readonly hasIo: boolean;
  readonly hasNice: boolean;
  /** A deadline or a period. */
  readonly hasDeadlines: boolean;
  /** A deadline that is not its thread's period, or whose thread has none. */
  readonly hasOwnDeadlines?: boolean;
}

export function featuresOf({ threads }: Plan): Features {
  const priorities = new Set<number>();
  const found = {
    arrivalsDiffer: threads.some(({ arrival }) => arrival !== threads[0]?.arrival),
    hasIo: false,
    hasNice: false,
    hasDeadlines: false,
    hasOwnDeadlines: false,
  };
  let lastBlock: Block | undefined;

  function visit({ priority = PRI_DEFAULT, nice = 0, params, block }: Recipe): void {
    priorities.add(priority);
    found.hasNice ||= nice !== 0;
    found.hasIo ||= block.hasIo;
    found.hasDeadlines ||= typeof params?.deadline === 'number' || typeof params?.period === 'number';
    found.hasOwnDeadlines ||= typeof params?.deadline === 'number' && params.deadline !== params.period;
    // The copies that `count` makes share their steps.
    if (block === lastBlock) return;
    block.steps.forEach(visitStep);
    lastBlock = block;
  }

  function visitStep(step: Step): void {
    if (step.kind === 'setPriority') priorities.add(step.amount);
    else if (step.kind === 'setNice') found.hasNice ||= step.amount !== 0;
    else if (step.kind === 'repeat') step.steps.forEach(visitStep);
    else if (step.kind === 'create') {
      found.arrivalsDiffer = true;
      visit(step.thread);
    }
  }

  threads.forEach(visit);
  return { threads: threads.length, prioritiesDiffer: priorities.size > 1, ...found };
}
