import type { RunResult } from '@pintos-ts/kernel-core';
import type { PintosTest, TestResult } from '@pintos-ts/pintos-tests';
import type { BootOutput } from '@pintos-ts/probe';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import type { Boot } from './qemu.js';

/** A real kernel's run has a console, and none of the simulator's other figures. */
export interface KernelTestResult extends Omit<TestResult, 'run'> {
  readonly run: { readonly output: string };
  /** How a test that passed had crashed on a slower machine. */
  readonly slowCrash?: string;
}

const CRASH = /Kernel PANIC.*|Unexpected interrupt.*/;
const END = new RegExp(`Powering off|${CRASH.source}`);
/** In seconds. The longest silence of a right kernel is in mlfqs-nice-10, and takes about five. */
const PATIENCE = 30;
/** The tests of -mlfqs spin for minutes, so they get a slow machine, on which a second is few instructions. */
const SHIFTS = { usual: 2, retry: 5, slow: 7 };

/** Runs the tests that are compiled into a kernel. */
export function runStockTests(
  tests: readonly PintosTest[],
  image: Uint8Array,
  boot: Boot,
  onDone: () => void,
): Promise<KernelTestResult[]> {
  async function run(test: PintosTest, shift: number, patience: number): Promise<KernelTestResult> {
    const words = ['-q', ...test.flags, 'run', test.name];
    const { text, ending } = await boot({ image, words, until: END, patience }, shift);
    const output = text.replace(/\r/g, '');
    if (test.flags.length === 0 && !output.includes('Boot complete')) refuseToJudge(output);
    const fault = faultIn(output, ending, test);
    return { test, passed: fault === undefined, fault: fault ?? '', run: { output } };
  }

  /** More ticks fall inside calls on a slow machine, so it brings out races that "make check" would not meet. */
  async function runSlowly(test: PintosTest): Promise<KernelTestResult> {
    const slow = await run(test, SHIFTS.slow, PATIENCE);
    if (!CRASH.test(slow.fault)) return slow;
    const second = await run(test, SHIFTS.retry, PATIENCE * 2 ** (SHIFTS.slow - SHIFTS.retry));
    return second.passed ? { ...second, slowCrash: slow.fault } : slow;
  }

  return Promise.all(
    tests.map(async (test) => {
      const result = await (test.group === 'mlfqs' ? runSlowly(test) : run(test, SHIFTS.usual, PATIENCE));
      onDone();
      return result;
    }),
  );
}

function faultIn(output: string, ending: BootOutput['ending'], test: PintosTest): string | undefined {
  const complaint = /^\(.*\) FAIL.*/m.exec(output)?.[0] ?? CRASH.exec(output)?.[0];
  if (complaint !== undefined) return complaint;
  // The 27 tests read nothing else of a run.
  if (output.includes('Powering off')) return test.judge({ outcome: 'finished', report: '', output } as RunResult);
  return `The kernel ${HOW[ending]}. Its last lines:\n${tailOf(output)}`;
}

const HOW = { match: 'panicked', silence: 'hung', exit: 'reset', flood: 'printed without end' };

const tailOf = (output: string): string =>
  output
    .trimEnd()
    .split('\n')
    .slice(-4)
    .map((line) => line.slice(0, 200))
    .join('\n');

function refuseToJudge(output: string): never {
  // What follows a panic is only the shutdown.
  const crash = CRASH.exec(output);
  const told = crash ? output.slice(0, crash.index + crash[0].length) : output;
  const tail = told.trim() === '' ? 'It printed nothing.' : `Its last lines:\n${tailOf(told).replace(/^/gm, '    ')}`;
  throw new UsageError(
    `the kernel does not get to "Boot complete", so no test can run. ${tail}\nGet "pintos -- -q" to work first.`,
  );
}
