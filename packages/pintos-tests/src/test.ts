import type { KernelApi, Main, RunResult, Task } from '@pintos-ts/kernel-core';

export interface PintosTest {
  readonly name: string;
  /** What the test is about, in one sentence. */
  readonly about?: string;
  readonly group: 'alarm' | 'priority' | 'mlfqs';
  readonly points: number;
  /** The flags that the test must boot with. */
  readonly flags: readonly string[];
  /** In simulated seconds. */
  readonly timeLimit: number;
  readonly main: Main;
  /** Why a run of `main` fails the test, or `undefined` if it passes. Like PintOS's checkers it reads the console. */
  judge(run: RunResult): string | undefined;
}

export interface TestApi extends KernelApi {
  /** Prints a line under the test's name. */
  msg(text: string): void;
  /** Prints the reason and panics. */
  fail(reason: string): never;
}

/** Reads the lines between `begin` and `end`, without their prefix, and says what is wrong with them. */
export type Verdict = (lines: readonly string[]) => string | undefined;

type Body = (api: TestApi) => Task;
type Heading = Pick<PintosTest, 'name' | 'about' | 'points'> & Partial<Omit<PintosTest, 'main' | 'judge'>>;

/** The editions of PintOS differ in the capitals and the end of the first of these. */
const FRAME = [/^Pintos booting with/im, /^Boot complete\.$/m, /^Timer: \d+ ticks$/m, /^Powering off\.\.\.$/m];

/** A test that prints under its name, from `begin` to `end`, and is judged by those lines. */
export function consoleTest(heading: Heading, body: Body, verdict: Verdict): PintosTest {
  const { name, about, points, group = name.split('-')[0] as PintosTest['group'] } = heading;
  const prefix = `(${name}) `;
  return {
    name,
    about,
    group,
    points,
    flags: heading.flags ?? (group === 'mlfqs' ? ['-mlfqs'] : []),
    timeLimit: heading.timeLimit ?? (group === 'mlfqs' ? 480 : 60),
    *main(api) {
      const msg = (text: string): void => api.print(prefix + text);
      const fail = (reason: string): never => {
        msg(`FAIL: ${reason}`);
        throw new Error(reason);
      };
      msg('begin');
      yield* body({ ...api, msg, fail });
      msg('end');
    },
    judge({ outcome, report, output }) {
      if (outcome !== 'finished') return report;
      if (!FRAME.every((line) => line.test(output))) return 'The boot or power-off lines are missing.';
      const lines = output
        .split('\n')
        .filter((line) => line.startsWith(prefix))
        .map((line) => line.slice(prefix.length));
      if (lines[0] !== 'begin' || lines.at(-1) !== 'end') return 'The output does not run from "begin" to "end".';
      return verdict(lines.slice(1, -1));
    },
  };
}

/** 0, 1, ... count - 1 */
export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Ten priorities from 21 to 30, rotated so that creation order is not priority order. */
export const shuffledPriorities = (rotation: number): number[] => range(10).map((i) => 30 - ((i + rotation) % 10));
