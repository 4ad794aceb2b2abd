import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { giveWay } from '../sched/dispatch.js';
import { callHook, statistic } from '../sched/policy.js';
import { checkPreemption } from '../sched/preempt.js';
import { reservePage, setEffectivePriority, spawn } from '../sched/threads.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { exit, join } from '../sync/exit.js';
import type { Arrival, ThreadCalls } from '../types/program.js';
import type { ThreadOptions } from '../types/thread.js';
import { blockingCalls } from './block.js';
import { checkNice, checkOwnThread, checkParams, checkPriority, checkThread } from './checks.js';
import { enterFromThread, enterToLeave, issue, query } from './gate.js';

export function threadCalls(core: Core): ThreadCalls {
  const current = (): Tcb => {
    query(core);
    return core.cpu.running;
  };
  return {
    create(name, body, options = {}) {
      enterFromThread(core, 'thread.create');
      checkThread(core, 'thread.create', name, body, options);
      reservePage(core, name);
      return issue(core, 'thread.create', create, { name, body, options });
    },
    yield() {
      enterToLeave(core, 'thread.yield');
      return issue(core, 'thread.yield', yieldCpu, undefined);
    },
    exit() {
      enterToLeave(core, 'thread.exit');
      return issue(core, 'thread.exit', exit, undefined);
    },
    join(given) {
      const thread = enterToLeave(core, 'thread.join');
      const awaited = checkOwnThread(core, 'thread.join', given);
      if (awaited === thread || awaited.isIdle) misuse(core, `thread.join(): ${show(awaited.name)} would never exit`);
      return issue(core, 'thread.join', join, awaited);
    },
    ...blockingCalls(core),
    setPriority(priority) {
      enterFromThread(core, 'thread.setPriority');
      checkPriority(core, 'thread.setPriority', priority);
      return issue(core, 'thread.setPriority', setPriority, priority);
    },
    setNice(nice) {
      enterFromThread(core, 'thread.setNice');
      checkNice(core, 'thread.setNice', nice);
      return issue(core, 'thread.setNice', setNice, nice);
    },
    setParams(params) {
      const thread = enterFromThread(core, 'thread.setParams');
      checkParams(core, 'thread.setParams', params);
      // A new object, because threads may share the one that they were created with.
      thread.params = { ...thread.params, ...params };
      core.events.params?.emit({ time: core.now, thread });
    },
    current,
    all() {
      query(core);
      return [...core.threads];
    },
    getPriority: () => current().priority,
    getNice: () => current().nice,
    getLoadAvg() {
      query(core);
      return statistic(core, 'loadAvg');
    },
    getRecentCpu() {
      const thread = current();
      return thread.isIdle ? 0 : statistic(core, 'recentCpu', thread);
    },
  };
}

function create(core: Core, creator: Tcb, request: Pick<Arrival, 'name' | 'body'> & { options: ThreadOptions }): void {
  const thread = spawn(core, request.name, request.body, request.options, creator);
  thread.creationSite = creator.lastCall?.site;
  creator.result = thread;
  checkPreemption(core, 'create');
}

function yieldCpu(core: Core): void {
  giveWay(core, 'yielded');
}

function setPriority(core: Core, thread: Tcb, priority: number): void {
  thread.basePriority = priority;
  if (core.hooks.priorityRequested) callHook(core, 'priorityRequested', thread);
  else setEffectivePriority(core, thread, priority);
  checkPreemption(core, 'priority');
}

function setNice(core: Core, thread: Tcb, nice: number): void {
  thread.nice = nice;
  callHook(core, 'niceChanged', thread);
  checkPreemption(core, 'priority');
}
