import { defineTest, type PintosTest, type TestDefinition } from '@pintos-ts/pintos-tests';
import { blaming, UsageError } from './usage-error.js';
import type { Exports, UserModule } from './user-module.js';

/** The tests that these files export, singly or in lists. `runTests` checks them further. */
export async function loadTests(files: readonly UserModule[]): Promise<PintosTest[]> {
  const sourceOf = new Map<PintosTest, string>();
  for (const { source, load } of files) {
    for (const test of testsIn(await load(), source)) {
      const rival = [...sourceOf].find(([{ name }]) => name === test.name)?.[1];
      if (rival !== undefined) throw new UsageError(`two tests are named "${test.name}": in ${rival} and in ${source}`);
      sourceOf.set(test, source);
    }
  }
  return [...sourceOf.keys()];
}

function testsIn(exports: Exports, source: string): PintosTest[] {
  // CommonJS may export a test or a list in place of the module.
  const isBare = Array.isArray(exports) || looksLikeTest(exports);
  const exported = isBare ? [exports] : [exports?.default, ...Object.values(exports ?? {})];
  // A list with one test in it is a list of tests: a malformed neighbour is refused, not passed over.
  const found = exported.map((value) => [value].flat()).filter((list) => list.some(looksLikeTest));
  if (found.length === 0) {
    throw new UsageError(
      `${source} exports no test: write export default defineTest({ name, main }), or a list of those`,
    );
  }
  return blaming(source, () =>
    [...new Set(found.flat())].map((test) =>
      'judge' in Object(test) ? (test as PintosTest) : defineTest(test as TestDefinition),
    ),
  );
}

const looksLikeTest = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && ['main', 'judge', 'expected'].some((key) => key in value);
