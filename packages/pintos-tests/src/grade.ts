import { tests, type TestResult } from './suite.js';
import type { PintosTest } from './test.js';

export interface Grade {
  readonly groups: readonly {
    readonly group: PintosTest['group'];
    readonly points: number;
    readonly maxPoints: number;
    readonly percent: number;
    readonly maxPercent: number;
  }[];
  readonly percent: number;
}

const SHARES = [
  ['alarm', 20],
  ['priority', 40],
  ['mlfqs', 40],
] as const;

/**
 * The score by PintOS's rubric. Extra tests add their points to their group, whose share of the whole stays. A test
 * that was not run wins nothing. With `counted`, only those tests make up the groups.
 */
export function grade(
  results: readonly Pick<TestResult, 'test' | 'passed' | 'extraTests'>[],
  counted?: readonly PintosTest[],
): Grade {
  const won = new Set(results.filter(({ passed }) => passed).map(({ test }) => test.name));
  const known = [...tests, ...results.flatMap(({ test, extraTests = [] }) => [test, ...extraTests])];
  const suite = counted ?? [...new Map(known.map((test) => [test.name, test])).values()];
  const groups = SHARES.map(([group, maxPercent]) => {
    const members = suite.filter((test) => test.group === group);
    const points = sum(members.map((test) => (won.has(test.name) ? test.points : 0)));
    const maxPoints = sum(members.map((test) => test.points));
    return { group, points, maxPoints, percent: (points / maxPoints) * maxPercent, maxPercent };
  });
  return { groups, percent: sum(groups.map(({ percent }) => percent)) };
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
