import { defineTest, type PintosTest, type TestDefinition } from '@pintos-ts/pintos-tests';
import { UsageError } from '../system/usage-error.js';
import { describeUserError } from './user-error.js';
import { loadModule } from './user-module.js';

/** The tests that these files export, singly or in lists. `runTests` checks them further. */
export async function loadTests(files: readonly string[]): Promise<PintosTest[]> {
  const fileOf = new Map<PintosTest, string>();
  for (const file of files) {
    for (const test of testsIn(await loadModule(file), file)) {
      const rival = [...fileOf].find(([{ name }]) => name === test.name)?.[1];
      if (rival !== undefined) throw new UsageError(`two tests are named "${test.name}": in ${rival} and in ${file}`);
      fileOf.set(test, file);
    }
  }
  return [...fileOf.keys()];
}

function testsIn(exports: Record<string, unknown>, file: string): PintosTest[] {
  // CommonJS may export a test or a list in place of the module.
  const isBare = Array.isArray(exports) || looksLikeTest(exports);
  const exported = isBare ? [exports] : [exports?.default, ...Object.values(exports ?? {})];
  // A list with one test in it is a list of tests: a malformed neighbour is refused, not passed over.
  const found = exported.map((value) => [value].flat()).filter((list) => list.some(looksLikeTest));
  if (found.length === 0) {
    throw new UsageError(
      `${file} exports no test: write export default defineTest({ name, main }), or a list of those`,
    );
  }
  try {
    return [...new Set(found.flat())].map((test) =>
      'judge' in Object(test) ? (test as PintosTest) : defineTest(test as TestDefinition),
    );
  } catch (error) {
    throw new UsageError(`${file}: ${describeUserError(error)}`);
  }
}

const looksLikeTest = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && ['main', 'judge', 'expected'].some((key) => key in value);
