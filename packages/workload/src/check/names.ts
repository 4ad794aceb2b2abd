import { show, WorkloadError, type Path } from '../error.js';
import { numbered, type Step } from '../plan.js';

/** Keeps the threads' names apart, whatever order a scheduler creates them in. */
export class Names {
  readonly creations = new Map<string, number>();
  private readonly taken = new Set<string>();

  claim(name: string, path: Path): void {
    if (this.taken.has(name))
      throw new WorkloadError([...path, 'name'], `duplicate name ${show(name)}: expected each name once`);
    this.taken.add(name);
  }

  /** Counts the `create` steps among steps that are done `times` times. Aliases are followed, so check limits first. */
  countCreations(steps: readonly Step[], times: number): void {
    for (const step of steps) {
      if (step.kind === 'repeat') this.countCreations(step.steps, times * step.amount);
      if (step.kind !== 'create') continue;
      const { name, block } = step.thread;
      this.creations.set(name, (this.creations.get(name) ?? 0) + times);
      this.countCreations(block.steps, times);
    }
  }

  claimCreations(firstCreatedAt: ReadonlyMap<string, Path>): void {
    for (const [name, count] of this.creations) {
      const path = firstCreatedAt.get(name) as Path;
      for (let copy = 1; copy <= count; copy++) this.claim(numbered(name, copy, count), path);
    }
  }
}
