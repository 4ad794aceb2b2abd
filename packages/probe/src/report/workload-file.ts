import type { StepData, ThreadData, WorkloadData } from '@pintos-ts/workload';
import { objectName } from '../judge/words.js';
import type { Run } from '../log/run.js';
import { durationOf, nameOf, type Script, type Step } from '../workloads/workload.js';

/** The same threads for the simulator, which has no step for `lock_try_acquire`: one that succeeded becomes an acquire. */
export function workloadDataOf({ workload, entries, start }: Run, description: string): WorkloadData {
  function threadOf(thread: number): ThreadData {
    const { priority, steps } = workload[thread] as Script;
    const missed = new Set<number>();
    const converted = steps.flatMap((step, place): StepData[] => {
      const next = entries.find((entry) => entry.thread === thread && entry.place > place);
      if (step.call === 'try' && next?.gotLock === false) return (missed.add(step.arg), []);
      return step.call === 'release' && missed.delete(step.arg) ? [] : [stepOf(step)];
    });
    return { name: nameOf(thread), priority, steps: converted };
  }

  function stepOf({ call, arg }: Step): StepData {
    const [lock, sema, cond] = [objectName('lock', arg), objectName('sema', arg), objectName('cond', arg)];
    const steps: Record<Step['call'], () => StepData> = {
      look: () => ({ log: 'reads' }),
      exit: () => ({ log: 'exits' }),
      yield: () => 'yield',
      create: () => ({ create: threadOf(arg) }),
      compute: () => ({ spin: arg }),
      sleep: () => ({ sleep: Math.max(0, arg) }),
      priority: () => ({ setPriority: arg }),
      nice: () => ({ setNice: arg }),
      down: () => ({ down: sema }),
      up: () => ({ up: sema }),
      acquire: () => ({ acquire: lock }),
      try: () => ({ acquire: lock }),
      release: () => ({ release: lock }),
      wait: () => ({ wait: cond, lock }),
      signal: () => ({ signal: cond, lock }),
      broadcast: () => ({ broadcast: cond, lock }),
    };
    return steps[call]();
  }

  const semaphores = workload
    .flatMap(({ steps }) => steps)
    .flatMap(({ call, arg }) => (call === 'down' || call === 'up' ? [[objectName('sema', arg), 0] as const] : []));
  return {
    description,
    ...(semaphores.length > 0 && { semaphores: Object.fromEntries(semaphores) }),
    threads: [{ ...threadOf(0), arrival: start }],
  };
}

/** The probe abandons threads that are left waiting, which the simulator would call a deadlock. These set them free. */
export function withClosers(data: WorkloadData, { workload, start }: Run): WorkloadData {
  const waits = workload.flatMap(({ steps }) => steps).filter(({ call }) => call === 'down' || call === 'wait');
  const duration = durationOf(workload);
  const closers = waits.map(({ call, arg }): ThreadData => {
    const [lock, name] = [objectName('lock', arg), objectName(call === 'down' ? 'sema' : 'cond', arg)];
    const round: StepData[] =
      call === 'down' ? [{ up: name }] : [{ acquire: lock }, { broadcast: name, lock }, { release: lock }];
    const steps = [{ repeat: waits.length, steps: [...round, { sleep: duration }] }];
    return { name: `frees-${name}`, arrival: start + duration, steps };
  });
  return { ...data, threads: [...data.threads, ...new Map(closers.map((closer) => [closer.name, closer])).values()] };
}
