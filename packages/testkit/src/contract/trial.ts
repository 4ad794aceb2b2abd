import { mayRunOn, type Program, type RunResult, type Thread } from '@pintos-ts/kernel-core';
import { STEPS_PER_TICK, type Subject, type Watched } from '../search/subject.js';
import type { Breach } from './breach.js';
import { describeCall, nameOf, usesAnswer, Witness, type Call } from './witness.js';

/** Small and odd, so that the twins change places at all kinds of moments. */
const STEPS_PER_TURN = 7;
const CALLS_SHOWN = 8;
/** Within `STEPS_PER_TICK` steps. */
const TOO_OFTEN = STEPS_PER_TICK / 4;
/** Tiny slices make millions of calls. Only this many are kept and compared. */
const CALLS_COMPARED = 100_000;

/** Runs one workload three times: alone, and then on two kernels side by side, which shows up shared state. */
export function trial(
  subject: Subject,
  program: Program,
  watched: Watched,
  onEnd?: (result: RunResult) => void,
): Breach | undefined {
  /** The calls of the kernel that is running now. */
  let current: readonly Call[] = [];

  function boot(): Witness {
    current = [];
    const witness = new Witness(subject);
    current = witness.calls;
    return witness.start(program);
  }

  function runTwins(length: number): void {
    twins.push(boot(), boot());
    while (twins.some(({ kernel, calls }) => !kernel.result && calls.length < length)) {
      for (const { kernel, calls } of twins) {
        current = calls;
        kernel.step(STEPS_PER_TURN);
      }
    }
  }

  const twins: Witness[] = [];
  let alone!: Witness;
  if (!watched(() => (alone = boot()))) return hung(current);
  const { kernel, calls } = alone;
  while (!kernel.result) {
    const { slicesUsed, timersSet, reschedules } = alone;
    const before = kernel.now;
    if (!watched(() => kernel.step(STEPS_PER_TICK))) return hung(current);
    // A workload may itself do a great deal at one instant, so standing still is not enough.
    if (kernel.now - before < 1) {
      if (alone.slicesUsed - slicesUsed > TOO_OFTEN) return crawling('slice', 'the slices are too short', calls);
      if (alone.timersSet - timersSet > TOO_OFTEN) return crawling('after', 'the timers are too short', calls);
      if (alone.reschedules - reschedules > TOO_OFTEN)
        return crawling('reschedule', 'CPUs are rescheduled too often', calls);
    }
    calls.splice(CALLS_COMPARED, calls.length - CALLS_COMPARED - CALLS_SHOWN);
  }
  // A deadlock, or a misuse of the kernel, is the workload's own doing.
  if (kernel.result.outcome === 'panic' && kernel.result.cause === 'scheduler') return panicked(kernel.result, calls);
  onEnd?.(kernel.result);

  const expected = calls.slice(0, CALLS_COMPARED);
  if (!watched(() => runTwins(expected.length))) return hung(current);
  return twins.map((twin) => difference(expected, twin.calls)).find((found) => found !== undefined);
}

function hung(calls: readonly Call[]): Breach {
  const method = calls.at(-1)?.method ?? 'create';
  return breach('endless', method, `${method}() does not return.`, calls);
}

function breach(rule: Breach['rule'], method: string, message: string, calls: readonly Call[]): Breach {
  return { rule, methods: [method], message, calls: calls.slice(-CALLS_SHOWN).map(describeCall) };
}

function panicked(result: RunResult & { outcome: 'panic' }, calls: readonly Call[]): Breach {
  // A thread that is held back behind a timer is given up for lost only later, after other calls.
  const last = (calls.findLast(({ method }) => method === result.method) ?? calls.at(-1)) as Call;
  const rule = result.method === 'pick' && last.returned ? faultInPick(last) : 'invalid';
  const place = result.frame === undefined ? '' : `\n  at ${result.frame}`;
  return breach(rule, result.method ?? last.method, `${result.message}${place}`, calls);
}

function faultInPick({ answer, cpu }: Call): Breach['rule'] {
  if (!answer) return 'lost';
  const thread = answer as Thread;
  return cpu !== undefined && thread.status === 'ready' && !mayRunOn(thread, cpu) ? 'invalid' : 'not-ready';
}

function crawling(method: string, why: string, calls: readonly Call[]): Breach {
  const message = `${STEPS_PER_TICK} kernel steps took less than one tick: ${why} for the work to end.`;
  return breach('endless', method, message, calls);
}

function difference(expected: readonly Call[], actual: readonly Call[]): Breach | undefined {
  const index = expected.findIndex((call, i) => !isSame(call, actual[i]));
  if (index < 0) return undefined;
  const [one, other] = [expected[index] as Call, actual[index]];
  const message = [
    'Two runs of one workload differ.',
    `  in one:       ${describeCall(one)}`,
    `  in the other: ${other ? describeCall(other) : 'the run had ended'}`,
    'Keep all state inside create(), and take random numbers from host.random().',
  ];
  return breach('unrepeatable', one.method, message.join('\n'), expected.slice(0, index + 1));
}

function isSame(call: Call, other: Call | undefined): boolean {
  if (call.method !== other?.method || call.returned !== other.returned) return false;
  if (call.time !== other.time || call.cpu !== other.cpu) return false;
  const sameArgs = call.args.every((value, index) => nameOf(value) === nameOf(other.args[index]));
  return sameArgs && (!usesAnswer(call) || nameOf(call.answer) === nameOf(other.answer));
}
