import { schedule } from '../sched/dispatch.js';
import { callHook } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { ConditionData } from '../state/waitables.js';
import { joinWaiters, wakeFirst } from './waiting.js';

export function exit(core: Core, thread: Tcb): void {
  wakeJoiners(core, thread);
  thread.status = 'dying';
  thread.code = undefined;
  core.threads.delete(thread);
  core.pagesUsed--;
  core.events.exit?.emit({ time: core.now, thread });
  callHook(core, 'threadExited', thread);
  if (thread === core.main) core.halt({ outcome: 'finished' });
  else schedule(core, 'exited');
}

export function join(core: Core, thread: Tcb, awaited: Tcb): void {
  if (awaited.status === 'dying') return;
  const end = core.joins.get(awaited) ?? new ConditionData(core, `end of ${awaited.name}`);
  end.awaited = awaited;
  core.joins.set(awaited, end);
  joinWaiters(core, thread, end);
  schedule(core, 'blocked');
}

function wakeJoiners(core: Core, thread: Tcb): void {
  const end = core.joins.get(thread);
  if (end === undefined) return;
  core.joins.delete(thread);
  while (wakeFirst(core, end));
  // This CPU is about to pick anyway.
  core.smp?.askEveryCpu('wake');
}
