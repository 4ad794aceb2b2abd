import type { PintosTest } from '@pintos-ts/pintos-tests';

/** What every submission is marked by. */
export interface Assignment {
  /** The tests that count. */
  readonly suite: readonly PintosTest[];
  /** The files that the instructor's own are in. */
  readonly testFiles: readonly string[];
  readonly isHandout: boolean;
  readonly qemu: string | undefined;
}

export const POLICIES = ['priority', 'mlfqs'] as const;
export type Policy = (typeof POLICIES)[number];

export interface TestMark {
  readonly name: string;
  readonly passed: boolean;
  /** Why it earns nothing. */
  readonly explanation: string;
}

export interface RulesMark {
  /** `false` also if there is no working scheduler of the student's own to keep them. `null` if they were not judged. */
  readonly kept: boolean | null;
  /** The first rule broken. */
  readonly broken?: string;
  readonly report: string;
}

export interface Mark {
  /** `null` if it could not be marked, by no fault of the student's. */
  readonly percent: number | null;
  /** Whose code was judged. */
  readonly files: readonly string[];
  readonly tests: readonly TestMark[];
  readonly rules: Readonly<Record<Policy, RulesMark>>;
  /** What kept a part of it from being tested, or is worth an instructor's look. A line each. */
  readonly reasons: readonly string[];
  readonly warnings: readonly string[];
}

/** For a submission that could not be tested, by no fault of the student's. */
export function unmarked(reason: string): Mark {
  const unjudged = { kept: null, report: reason };
  const rules = { priority: unjudged, mlfqs: unjudged };
  return { percent: null, files: [], tests: [], rules, reasons: [reason], warnings: [] };
}

/** What the process that tests one scheduler tells `grade`, as it goes. It may die at any moment. */
export interface Message {
  /** What it is about to do, as in "it hung while ...". */
  readonly doing?: string;
  readonly file?: string;
  readonly warning?: string;
  readonly test?: TestMark;
  readonly rules?: RulesMark;
  readonly reason?: string;
  readonly isOutOfMemory?: true;
  readonly isDone?: true;
}

/** The descriptor of the pipe that carries a `Message` on each line, as JSON. */
export const MESSAGES_PIPE = 3;

export const LIMITS = { megabytes: 1024, secondsOfSilence: 20, seconds: 300, secondsForKernel: 900 };

/** A score out of 100, for people to read. */
export const percentText = (score: number): string => `${score.toFixed(1)}%`;

/** The same for JSON and CSV. */
export const roundedScore = (score: number): number => Math.round(score * 100) / 100;
