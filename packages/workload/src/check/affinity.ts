import { WorkloadError, type Path } from '../error.js';
import type { Plan } from '../plan.js';

/** Remembers the highest CPU that a file names, since the machine is known only later. */
export class Affinities {
  highest: Plan['highestCpu'];

  /** `path` leads to the thread. */
  note(affinity: readonly number[] | undefined, path: Path): number[] | undefined {
    if (affinity === undefined) return undefined;
    const cpus = [...new Set(affinity)];
    const cpu = Math.max(...cpus);
    if (cpu > (this.highest?.cpu ?? 0)) this.highest = { cpu, path: [...path, 'affinity'] };
    return cpus;
  }
}

export function checkCpus({ highestCpu }: Plan, cpus: number): void {
  if (highestCpu === undefined || highestCpu.cpu < cpus) return;
  const { cpu, path } = highestCpu;
  const machine = cpus === 1 ? 'only CPU 0' : `CPUs 0 to ${cpus - 1}`;
  throw new WorkloadError(
    path,
    `there is no CPU ${cpu}: the machine has ${machine}. Run with --cpus ${cpu + 1}, or change the affinity`,
  );
}
