// The whole library is a dozen files to load; this part is two.
import { diffArrays } from 'diff/lib/diff/array.js';
import type { Verdict } from './test.js';

/** The lines must be these and no others. */
export function exactly(expected: readonly string[]): Verdict {
  return (lines) => {
    if (lines.length === expected.length && lines.every((line, i) => line === expected[i])) return undefined;
    const diff = diffArrays([...expected], [...lines]).flatMap(({ added, removed, value }) =>
      value.map((line) => `${removed ? '-' : added ? '+' : ' '} ${line}`),
    );
    return ['The output differs (- expected, + actual):', ...diff].join('\n');
  };
}

export const passed: Verdict = (lines) => (lines.includes('PASS') ? undefined : 'PASS was not printed.');

interface Measurement {
  /** What the rows are: `seconds`, `thread`. */
  readonly label: string;
  /** Captures a row's key, then its value. */
  readonly pattern: RegExp;
  readonly expected: readonly (readonly [key: number, value: number])[];
  readonly tolerance: number;
}

/** PintOS's checkers allow this much beyond a tolerance, for rounding. */
const SLACK = 0.01;

/** Every expected value must be printed, and be near enough. */
export function within({ label, pattern, expected, tolerance }: Measurement): Verdict {
  return (lines) => {
    const actual = new Map<number, number>();
    for (const line of lines) {
      const match = pattern.exec(line);
      if (match) actual.set(Number(match[1]), Number(match[2]));
    }
    const isOff = ([key, value]: readonly [number, number]): boolean =>
      !(Math.abs((actual.get(key) ?? NaN) - value) <= tolerance + SLACK);
    if (!expected.some(isOff)) return undefined;

    const row = (...cells: string[]): string =>
      cells
        .map((cell) => cell.padStart(9))
        .join(' ')
        .trimEnd();
    const rows = expected.map(([key, value]) => {
      const seen = actual.get(key);
      const remark = !isOff([key, value]) || seen === undefined ? '' : seen > value ? 'too high' : 'too low';
      return row(String(key), seen?.toFixed(2) ?? 'missing', value.toFixed(2), remark);
    });
    return [
      `Some values are missing or off by more than ${tolerance}:`,
      row(label, 'actual', 'expected'),
      ...rows,
    ].join('\n');
  };
}
