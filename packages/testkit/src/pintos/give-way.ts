import type { Thread } from '@pintos-ts/kernel-core';
import { withPriority } from '../rules/history.js';
import type { Evidence, Rule, WatchedRun } from '../rules/rule.js';
import { awaitsUnblock, highestFirst, highestOf } from './order.js';

// These rules go by the answers of shouldPreempt(). The kernel does not ask while it holds a switch back, so such a
// switch is never held against the scheduler.

/** Evidence against a thread that keeps the CPU, if `rival` outranks it. */
function keepsCpu(run: WatchedRun, running: Thread, rival: Thread | undefined, after: string): Evidence | undefined {
  if (!rival || rival.priority <= running.priority) return undefined;
  return {
    threads: [running, rival],
    time: run.kernel.now,
    seen: `After ${after}, ${withPriority(running)} kept the CPU while ${withPriority(rival)} was ready.`,
    required: `${running.name} gives way at once.`,
  };
}

export function giveWayOnCall({ handout, mlfqs }: { handout: boolean; mlfqs: boolean }): Rule {
  return {
    number: 3,
    multiCpu: false,
    name: 'Give way on a call',
    statement: handout
      ? 'A thread gives way at once if it creates a higher thread, or if it changes its priority or nice and a higher thread is ready.'
      : 'A thread that creates another, or changes its priority or nice, gives way at once if a higher thread is ready.',
    restsOn: [highestFirst],
    watch(run) {
      let newest: Thread | undefined;
      let before = { basePriority: 0, priority: 0, nice: 0 };

      /** Nothing, if the call changed nothing. The 4.4BSD scheduler ignores a set-priority. */
      function changeOf({ name, basePriority, priority, nice }: Thread): string | undefined {
        if (nice !== before.nice) return `${name} set its nice to ${nice}`;
        if (basePriority !== before.basePriority && !mlfqs) return `${name} set its priority to ${basePriority}`;
        return priority === before.priority ? undefined : `a call took ${name} from priority ${before.priority}`;
      }

      return {
        created: (thread) => void (newest = thread),
        asked(running, cause, answer) {
          if (answer || (cause !== 'create' && cause !== 'priority')) return;
          const after = cause === 'create' ? `${running.name} created ${newest?.name}` : changeOf(running);
          const rival = cause === 'create' && handout ? newest : highestOf(run.ready);
          const evidence = after !== undefined && keepsCpu(run, running, rival, after);
          if (evidence) run.fail(evidence);
        },
        settled() {
          const { basePriority, priority, nice } = run.kernel.running;
          before = { basePriority, priority, nice };
        },
      };
    },
  };
}

export const giveWayAlways: Rule = {
  number: 4,
  multiCpu: false,
  name: 'Give way always',
  statement:
    'Whenever a wake-up, the end of a sleep or a recomputation puts a ready thread above the running one, the running one gives way at once.',
  restsOn: [highestFirst],
  watch(run) {
    /** What has happened in this step that calls for a fresh look. */
    let occasion: { readonly text: string; readonly inCall: boolean; readonly thread?: Thread } | undefined;
    /** An interrupt's refusal counts once the thread uses more CPU: it may have been about to block anyway. */
    let refusal: Evidence | undefined;
    /** Threads in thread.block(). Unblocking one never preempts. */
    const parked = new Set<Thread>();

    function notice(thread: Thread, text: string, inCall: boolean): void {
      if (!occasion?.thread || thread.priority > occasion.thread.priority) occasion = { text, inCall, thread };
    }

    run.kernel
      .on('block', ({ thread }) => awaitsUnblock(thread) && parked.add(thread))
      .on('create', ({ thread, creator }) => creator ?? notice(thread, `${thread.name} arrived`, false))
      .on('priority', () => (occasion ??= { text: 'priorities were recomputed', inCall: false }))
      .on('wake', ({ thread, by }) => {
        if (!parked.delete(thread)) notice(thread, by ? `${by.name} woke ${thread.name}` : `${thread.name} woke`, !!by);
      });

    return {
      asked(running, cause, answer) {
        if (answer) refusal = undefined;
        if (answer || !occasion || cause === 'create' || cause === 'priority') return;
        const evidence = keepsCpu(run, running, highestOf(run.ready), occasion.text);
        if (evidence && occasion.inCall) run.fail(evidence);
        else refusal ??= evidence;
      },
      picked: () => (refusal = undefined),
      charged(thread) {
        if (refusal && (highestOf(run.ready)?.priority ?? 0) > thread.priority) run.fail(refusal);
        refusal = undefined;
      },
      settled: () => (occasion = undefined),
    };
  },
};
