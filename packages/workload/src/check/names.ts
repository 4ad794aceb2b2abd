import { show, WorkloadError, type Path } from '../error.js';
import { numbered, type Step } from '../plan.js';

/** Keeps the threads' names apart, whatever order a scheduler creates them in. */
export class Names {
  readonly creations = new Map<string, number>();
  private readonly firstCreatedAt = new Map<string, Path>();
  private readonly taken = new Set<string>();

  claim(name: string, path: Path): void {
    if (this.taken.has(name))
      throw new WorkloadError([...path, 'name'], `duplicate name ${show(name)}: expected each name once`);
    this.taken.add(name);
  }

  /** Counts the `create` steps among steps that are done `times` times. Aliases are followed, so check limits first. */
  countCreations(steps: readonly Step[], times: number, path: Path): void {
    for (const [index, step] of steps.entries()) {
      if (step.kind === 'repeat' && step.amount > 0) {
        this.countCreations(step.steps, times * step.amount, [...path, 'steps', index]);
      } else if (step.kind === 'create') {
        const { name } = step.thread;
        const place = [...path, 'steps', index, 'create'];
        if (!this.creations.has(name)) this.firstCreatedAt.set(name, place);
        this.creations.set(name, (this.creations.get(name) ?? 0) + times);
        this.countCreations(step.thread.steps, times, place);
      }
    }
  }

  claimCreations(): void {
    for (const [name, count] of this.creations) {
      const path = this.firstCreatedAt.get(name) as Path;
      for (let copy = 1; copy <= count; copy++) this.claim(numbered(name, copy, count), path);
    }
  }
}
