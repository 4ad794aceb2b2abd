import type { Thread } from '@pintos-ts/kernel-core';
import type { Rule, WatchedRun } from '../rules/rule.js';

export const holderFor = ({ waitingOn }: Thread): Thread | undefined =>
  waitingOn?.kind === 'lock' ? waitingOn.holder : undefined;

function check(run: WatchedRun, thread: Thread): void {
  const { name, priority, basePriority: base } = thread;
  if (priority === base) return;
  const isWaitedFor = [...run.threads].some((other) => holderFor(other) === thread);
  if (isWaitedFor && priority > base) return;
  run.fail({
    threads: [thread],
    seen: `${name} has priority ${priority}, and its base is ${base}.`,
    required: isWaitedFor ? `At least ${base}.` : `${base}, because no thread waits for a lock that it holds.`,
  });
}

export const basePriority: Rule = {
  number: 6,
  multiCpu: false,
  name: 'Base priority',
  statement:
    'A thread is never below its base priority, and is above it only while another waits for one of its locks.',
  watch: (run) => ({ settled: () => run.threads.forEach((thread) => check(run, thread)) }),
};

/** The rule only for as long as no thread has waited for a lock: a breach then is no fault of donation. */
export const undisturbedBasePriority: Rule = {
  ...basePriority,
  watch(run) {
    let disturbed = false;
    run.kernel.on('block', ({ thread }) => (disturbed ||= thread.waitingOn?.kind === 'lock'));
    return { settled: () => disturbed || run.threads.forEach((thread) => check(run, thread)) };
  },
};
