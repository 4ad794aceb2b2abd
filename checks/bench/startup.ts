import { runTests } from '@pintos-ts/pintos-tests';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build, duration, medians, nanoseconds, type Benchmark, type Row, type Sampler } from './measure.js';

const command = createRequire(import.meta.url).resolve('@pintos-ts/cli/dist/pintos-ts.cjs');

const cloneCommand = fileURLToPath(new URL('../../scripts/command/pintos-ts.mjs', import.meta.url));

const node =
  (env: NodeJS.ProcessEnv, ...words: string[]): Sampler =>
  () =>
    nanoseconds(() => execFileSync(process.execPath, words, { env }));

const againstNode = (work: string, ours: number, bare: number): Row => ({
  work,
  result: duration(ours),
  baseline: `node -e 0: ${duration(bare)}`,
  ratio: ours / bare,
});

// Also with no environment, because a variable such as NODE_EXTRA_CA_CERTS slows every start and so flatters the ratio.
export const startup: Benchmark = () => {
  const [check, bare] = medians(31, node(process.env, command, 'check'), node(process.env, '-e', '0'));
  const [cleanCheck, cleanBare, loading, plainTests, inClone] = medians(
    31,
    node({}, command, 'check'),
    node({}, '-e', '0'),
    node({}, command, '--version'),
    node({}, command, 'check', 'alarm', 'priority'),
    node({}, cloneCommand, 'check'),
  );
  const [warm] = medians(31, () => nanoseconds(() => runTests(build)));
  return [
    againstNode('pintos-ts check, whole process', check, bare),
    againstNode('The same with an empty environment', cleanCheck, cleanBare),
    againstNode('  only loading: --version', loading, cleanBare),
    againstNode('  only the 18 tests without -mlfqs', plainTests, cleanBare),
    againstNode('pintos-ts check from a linked clone', inClone, cleanBare),
    { work: 'The 27 tests in a warm process', result: duration(warm) },
  ];
};
