import { roundTicks } from '@pintos-ts/hw-timer';
import type { Condition, KernelApi, Lock, Semaphore, Task, Thread } from '@pintos-ts/kernel-core';
import { burstsOf } from '../bursts.js';
import { numbered, type Plan, type Recipe, type Step } from '../plan.js';

/** Hears what the kernel's events do not tell. */
export interface Observer {
  logged(text: string, api: KernelApi): void;
  /** The thread is about to exit, and its job goes on for this long without it. */
  leftToIo(thread: Thread, ticks: number): void;
}

function byName<T>(create: (name: string) => T): (name: string) => T {
  const made = new Map<string, T>();
  return (name) => made.get(name) ?? (made.set(name, create(name)).get(name) as T);
}

/** Returns a thread's body. `hasWaited` says that any I/O that it begins with is over. */
export function interpreter(
  plan: Plan,
  api: KernelApi,
  observer?: Observer,
): (recipe: Recipe, hasWaited: boolean) => Task {
  const { thread, timer, cpu, sync, intr } = api;
  const lock = byName<Lock>(sync.lock);
  const condition = byName<Condition>(sync.condition);
  const semaphore = byName<Semaphore>((name) => sync.semaphore(plan.semaphores.get(name) as number, name));
  const created = new Map<string, number>();

  function create(recipe: Recipe): Task<unknown> {
    const { name, priority, nice, affinity, params } = recipe;
    const copy = (created.get(name) ?? 0) + 1;
    created.set(name, copy);
    const ownName = numbered(name, copy, plan.creations.get(name) as number);
    return thread.create(ownName, () => live(recipe, false), { priority, nice, affinity, params });
  }

  function interrupt(ticks: number, up: string | undefined): undefined {
    const target = up === undefined ? undefined : semaphore(up);
    intr.after(ticks, () => (target ? void target.up() : intr.yieldOnReturn()));
  }

  function* spin(ticks: number): Task {
    const self = thread.current();
    for (const end = self.ticks + ticks; self.ticks < end;) yield* cpu.spin();
  }

  function taskOf(step: Step): Task<unknown> | undefined {
    switch (step.kind) {
      case 'run':
        return cpu.compute(step.amount);
      case 'spin':
        return spin(step.amount);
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
        return perform(step.steps, step.amount);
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

  function* perform(steps: readonly Step[], times = 1): Task {
    for (let round = 0; round < times; round++) {
      for (const step of steps) {
        const task = taskOf(step);
        if (task) yield* task;
      }
    }
  }

  function* performBursts({ block, fixesBurst }: Recipe, hasWaited: boolean): Task {
    for (const { wait, steps, cpu: burst } of burstsOf(block)) {
      if (steps.length === 0) return observer?.leftToIo(thread.current(), wait);
      if (wait > 0 && !hasWaited) {
        const burstStart = thread.current().cpuTime;
        thread.setParams(fixesBurst ? { burstStart } : { burst, burstStart });
        yield* perform([{ kind: 'io', amount: wait }]);
      }
      hasWaited = false;
      yield* perform(steps);
    }
  }

  function live(recipe: Recipe, hasWaited: boolean): Task {
    return recipe.block.hasIo ? performBursts(recipe, hasWaited) : perform(recipe.block.steps);
  }
  return live;
}
