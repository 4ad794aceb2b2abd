import { promiseNames, type PromiseName } from '@pintos-ts/testkit';
import { ownPlugins, type Bench } from './bench.js';
import { verify, type Request } from './verify.js';

/** `one CPU` means that the promise held there, and on several it broke, or the scheduler does not handle them. */
export type Keeping = 'yes' | 'one CPU' | 'no' | 'contract broken';

export interface PromiseRow {
  readonly scheduler: string;
  readonly keeps: Readonly<Record<PromiseName, Keeping>>;
}

interface TableRequest extends Pick<Request, 'workloads' | 'watchdog'> {
  readonly onProgress?: (promise: PromiseName) => void;
}

/** Every scheduler that can run on the machine, the user's first. */
export function everyScheduler(bench: Bench): string[] {
  const all = [...new Set([...ownPlugins(bench), ...bench.build.schedulers])];
  return [
    ...new Set(all.filter(({ multiCpu }) => multiCpu || (bench.machine.cpus ?? 1) === 1).map(({ name }) => name)),
  ];
}

/** Which of the five promises a scheduler keeps, just as `verify` would find it. It takes some seconds. */
export async function promiseRow(
  bench: Bench,
  scheduler: string,
  { onProgress, ...request }: TableRequest,
): Promise<PromiseRow> {
  const keeps = {} as Record<PromiseName, Keeping>;
  for (const promise of promiseNames) {
    const { failure, breach, contenders } = await verify(bench, scheduler, {
      ...{ ...request, promises: [promise], shrink: false },
      onProgress: () => onProgress?.(promise),
    });
    // Unless a number is given, one CPU is tried first.
    const isForOneOnly = failure ? failure.cpus !== undefined : contenders[0].plugin.multiCpu !== true;
    if (failure && !breach) keeps[promise] = 'contract broken';
    else if (bench.machine.cpus === undefined && isForOneOnly) keeps[promise] = 'one CPU';
    else keeps[promise] = failure ? 'no' : 'yes';
  }
  return { scheduler, keeps };
}
