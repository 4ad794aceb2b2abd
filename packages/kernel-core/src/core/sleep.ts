import type { Core } from './core.js';
import { markBlocked, schedule, wake } from './dispatch.js';
import type { Tcb } from './tcb.js';

// The alarm clock. A tick on which no one is due costs one comparison, with `nextWakeTick`.

export function sleep(core: Core, thread: Tcb, ticks: number): void {
  thread.wakeTick = core.ticks + ticks;
  core.sleepers.push(thread, thread.wakeTick);
  core.nextWakeTick = Math.min(core.nextWakeTick, thread.wakeTick);
  markBlocked(core, thread);
  schedule(core, 'slept');
}

export function wakeSleepers(core: Core): void {
  const { sleepers } = core;
  while (core.nextWakeTick <= core.ticks) {
    wake(core, sleepers.pop() as Tcb);
    core.nextWakeTick = sleepers.peek()?.wakeTick ?? Infinity;
  }
}
