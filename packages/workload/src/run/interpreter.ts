import { roundTicks } from '@pintos-ts/hw-timer';
import type { Condition, KernelApi, Lock, Semaphore, Task } from '@pintos-ts/kernel-core';
import { numbered, type Plan, type PlannedThread, type Recipe, type Step } from '../plan.js';
import { Lives } from './lives.js';
import type { Observer } from './observer.js';

function byName<T>(create: (name: string) => T): (name: string) => T {
  const made = new Map<string, T>();
  return (name) => made.get(name) ?? (made.set(name, create(name)).get(name) as T);
}

function* spin({ thread, cpu }: KernelApi, ticks: number): Task {
  const self = thread.current();
  for (const end = self.ticks + ticks; self.ticks < end;) yield* cpu.spin();
}

/** Returns a function that gives a planned thread's body. */
export function interpreter(plan: Plan, api: KernelApi, observer?: Observer): (planned: PlannedThread) => Task {
  const { thread, timer, cpu, sync, intr } = api;
  const lock = byName<Lock>((name) => sync.lock(name, plan.locks.get(name)));
  const condition = byName<Condition>(sync.condition);
  const semaphore = byName<Semaphore>((name) => sync.semaphore(plan.semaphores.get(name) as number, name));
  const created = new Map<string, number>();
  const lives = new Lives(api, taskOf, plan.until, observer);

  function create(recipe: Recipe): Task<unknown> {
    const { name, priority, nice, affinity, params } = recipe;
    const copy = (created.get(name) ?? 0) + 1;
    created.set(name, copy);
    const ownName = numbered(name, copy, plan.creations.get(name) as number);
    return thread.create(ownName, () => lives.created(recipe), { priority, nice, affinity, params });
  }

  function interrupt(ticks: number, up: string | undefined): undefined {
    const target = up === undefined ? undefined : semaphore(up);
    intr.after(ticks, () => (target ? void target.up() : intr.yieldOnReturn()));
  }

  function taskOf(step: Step): Task<unknown> | undefined {
    switch (step.kind) {
      case 'run':
        return cpu.compute(step.amount);
      case 'spin':
        return spin(api, step.amount);
      case 'sleep':
        return timer.sleep(step.amount);
      case 'io':
        return timer.sleepUntil(roundTicks(timer.now() + step.amount));
      case 'yield':
      case 'setPriority':
      case 'setNice':
        return step.kind === 'yield' ? thread.yield() : thread[step.kind](step.amount);
      case 'acquire':
      case 'release':
        return lock(step.text)[step.kind]();
      case 'down':
      case 'up':
        return semaphore(step.text)[step.kind]();
      case 'wait':
      case 'signal':
      case 'broadcast':
        return condition(step.text)[step.kind](lock(step.lock));
      case 'repeat':
        return lives.perform(step.steps, step.amount);
      case 'create':
        return create(step.thread);
      case 'interrupt':
        return interrupt(step.amount, step.up);
      case 'log':
        api.print(step.text);
        observer?.logged(step.text, api);
        return undefined;
    }
  }

  return (planned) => lives.planned(planned);
}
