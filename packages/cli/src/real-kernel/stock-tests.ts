import type { RunResult } from '@pintos-ts/kernel-core';
import type { PintosTest, TestResult } from '@pintos-ts/pintos-tests';
import type { BootOutput } from '@pintos-ts/probe';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import type { Boot } from './qemu.js';

/** A real kernel's run has a console, and none of the simulator's other figures. */
export type KernelTestResult = Omit<TestResult, 'run'> & { readonly run: { readonly output: string } };

const CRASH = /Kernel PANIC.*|Unexpected interrupt.*/;
const END = new RegExp(`Powering off|${CRASH.source}`);
/** In seconds. The longest silence of a right kernel is in mlfqs-nice-10, and takes about five. */
const PATIENCE = 30;

/** Runs the tests that are compiled into a kernel. */
export function runStockTests(
  tests: readonly PintosTest[],
  image: Uint8Array,
  boot: Boot,
  onDone: () => void,
): Promise<KernelTestResult[]> {
  return Promise.all(
    tests.map(async (test) => {
      // The tests of -mlfqs spin for minutes, so they get a slow machine, on which a second is few instructions.
      const shift = test.group === 'mlfqs' ? 7 : 2;
      const words = ['-q', ...test.flags, 'run', test.name];
      const { text, ending } = await boot({ image, words, until: END, patience: PATIENCE }, shift);
      const output = text.replace(/\r/g, '');
      if (test.flags.length === 0 && !output.includes('Boot complete')) refuseToJudge(output);
      const fault = faultIn(output, ending, test);
      onDone();
      return { test, passed: fault === undefined, fault: fault ?? '', run: { output } };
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
