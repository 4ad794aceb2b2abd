import type { Program, RunResult } from '@pintos-ts/kernel-core';
import type { Breach } from './breach.js';
import { describeCall, Witness, type Call, type Subject } from './witness.js';

/** Far more than a workload does at one instant, and than a tick takes in slices of a thousandth. */
const STEPS_PER_TICK = 10_000;
/** Small and odd, so that the twins change places at all kinds of moments. */
const STEPS_PER_TURN = 7;
const CALLS_SHOWN = 8;
/** Tiny slices make millions of calls. Only this many are kept and compared. */
const CALLS_COMPARED = 100_000;

/** Does a short piece of work, and returns whether it ended by itself. */
type Watched = (work: () => void) => boolean;

/** Runs one workload three times: alone, and then on two kernels side by side, which shows up shared state. */
export function trial(subject: Subject, program: Program, watched: Watched): Breach | undefined {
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
    const before = kernel.now;
    if (!watched(() => kernel.step(STEPS_PER_TICK))) return hung(current);
    if (!kernel.result && kernel.now - before < 1) return crawling(calls);
    calls.splice(CALLS_COMPARED, calls.length - CALLS_COMPARED - CALLS_SHOWN);
  }
  if (kernel.result.outcome !== 'finished') return unfinished(kernel.result, calls);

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

function unfinished(result: RunResult, calls: readonly Call[]): Breach {
  const last = calls.at(-1) as Call;
  if (result.outcome !== 'panic') return breach('endless', last.method, result.report, calls);
  const rule = last.method !== 'pick' || !last.returned ? 'invalid' : last.answer ? 'not-ready' : 'lost';
  const place = result.frame === undefined ? '' : `\n  at ${result.frame}`;
  return breach(rule, result.method ?? last.method, `${result.message}${place}`, calls);
}

function crawling(calls: readonly Call[]): Breach {
  const message = `${STEPS_PER_TICK} kernel steps took less than one tick: the slices are too short for the work to end.`;
  return breach('endless', 'slice', message, calls);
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
  return other !== undefined && describeCall(call) === describeCall(other);
}
