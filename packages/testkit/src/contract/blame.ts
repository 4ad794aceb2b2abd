import type { Program, Scheduler, Thread } from '@pintos-ts/kernel-core';
import type { Subject } from '../search/subject.js';
import type { Breach } from './breach.js';
import { signatureOf, Witness, type Call } from './witness.js';

// The kernel notices a damaged ready queue only at some later pick(). To find the call that did the damage, the run is
// replayed up to each call in turn, and the queue is then emptied to see what is in it.

const MOST_REPLAYS = 1000;
/** How often pick() is asked, beyond once for each thread. */
const SPARE_PICKS = 20;

interface Inspection {
  readonly call: Call;
  readonly queued: readonly Thread[];
  readonly picked: readonly Thread[];
}

/** Names the method that lost a thread, or queued one that is not ready. */
export function traceBack(breach: Breach, subject: Subject, program: Program): Breach {
  if (breach.rule !== 'lost' && breach.rule !== 'not-ready') return breach;
  // With a timer set, or another CPU to leave them to, pick() may hold threads back, so emptying the queue shows nothing.
  if ((subject.machine?.cpus ?? 1) > 1 || setsTimers(subject, program)) return { ...breach, untraced: true };
  for (let count = 1; count <= MOST_REPLAYS; count++) {
    const inspection = inspectAfter(count, subject, program);
    // The queue was sound to the end, so pick() had a thread to give.
    if (!inspection) return breach.rule === 'lost' ? idling(breach) : breach;
    const damage = judge(inspection, breach.rule);
    if (damage) return { ...breach, ...damage };
  }
  return breach;
}

function setsTimers(subject: Subject, program: Program): boolean {
  const witness = new Witness(subject).start(program);
  witness.kernel.step(Infinity);
  return witness.timersSet > 0;
}

function inspectAfter(count: number, subject: Subject, program: Program): Inspection | undefined {
  const witness = new Witness(subject);
  let inspection: Inspection | undefined;
  witness.afterCall = (scheduler) => {
    if (witness.calls.length < count) return;
    const queued = [...witness.queued];
    inspection = { call: witness.calls.at(-1) as Call, queued, picked: drain(scheduler, queued.length) };
    throw new Error('inspected');
  };
  witness.start(program).kernel.step(Infinity);
  return inspection;
}

function drain(scheduler: Scheduler, expected: number): Thread[] {
  return Array.from({ length: expected + SPARE_PICKS }, () => scheduler.pick()).filter((thread) => !!thread);
}

function judge({ call, queued, picked }: Inspection, rule: Breach['rule']): Partial<Breach> | undefined {
  const after = `After ${signatureOf(call)} at tick ${call.time},`;
  if (rule === 'lost') {
    const lost = queued.find((thread) => !picked.includes(thread));
    const methods = call.method === 'enqueue' ? ['enqueue', 'pick'] : [call.method];
    return lost && { methods, message: `${after} ${lost.name} is ready, but pick() never returns it.` };
  }
  // A pick() that never runs dry does not remove what it returns, which is what the kernel said.
  if (picked.length === queued.length + SPARE_PICKS) return {};
  const stray = picked.find((thread, index) => !queued.includes(thread) || picked.indexOf(thread) < index);
  const fault = stray && queued.includes(stray) ? 'twice' : 'although it is not ready';
  return stray && { methods: [call.method], message: `${after} pick() returns ${stray.name} ${fault}.` };
}

function idling(breach: Breach): Breach {
  return {
    ...breach,
    rule: 'idle',
    message: 'pick() returned nothing, so the CPU would idle while a thread is ready.',
  };
}
