import { grade, selectTests, type Grade, type PintosTest, type TestResult } from '@pintos-ts/pintos-tests';
import { isOwnWork, type Authorship } from './whose-code.js';

export type Marked = Authorship & Pick<TestResult, 'passed' | 'extraTests'>;

/** The tests that count: PintOS's 27, or the 17 of them that the handout asks for, and an instructor's own. */
export async function testsThatCount(extraTests: readonly PintosTest[], isHandout: boolean): Promise<PintosTest[]> {
  const { isBeyondHandout } = await import('@pintos-ts/testkit/internal');
  return selectTests([], extraTests).filter(
    (test) => !isHandout || extraTests.includes(test) || !isBeyondHandout(test),
  );
}

/** The score, if nothing bundled earns a point. */
export const ownGrade = (results: readonly Marked[], suite?: readonly PintosTest[]): Grade =>
  grade(
    results.map((result) => ({ ...result, passed: result.passed && isOwnWork(result) })),
    suite,
  );

/** How much of the plain score the bundled schedulers earned. */
export const bundledPercent = (results: readonly Marked[], suite?: readonly PintosTest[]): number =>
  grade(
    results.map((result) => ({ ...result, passed: result.passed && !isOwnWork(result) })),
    suite,
  ).percent;

/** Why a test earns nothing whatever its verdict. */
export function whyNoCredit(result: Authorship): string | undefined {
  if (isOwnWork(result)) return undefined;
  const { source, borrowed } = result;
  return borrowed.length > 0
    ? `${source} runs the bundled ${borrowed.join(' and ')} scheduler, which earns no credit.`
    : 'It ran on a bundled scheduler, which earns no credit.';
}
