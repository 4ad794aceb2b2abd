import { expect, test } from 'vitest';
import { cli, file } from './support.js';

const plugin = (body) => `export default { name: 'p', create() {\n${body} } };`;
const withHooks = (hooks) =>
  plugin(`const q = []; return { enqueue: (t) => q.push(t), pick: () => q.shift(), ${hooks} };`);

file('helper.ts', "\n\nthrow new Error('in helper');");
file('importer.ts', "import './helper.js';");
file('timed.ts', "\nthrow new Error('at 12:30:45');");
file('waits.mjs', 'await new Promise(() => {});');
file('create.ts', plugin("throw new Error('no');"));
file('factory.ts', "export default () => {\nthrow new Error('no'); };");
file('clock.ts', withHooks("sliceClock: 'CPU'"));
file('typo.ts', withHooks('shouldPrempt: () => true'));

test.each([
  ['run importer.ts', /in helper \(at .*helper\.ts:3:/],
  ['run timed.ts', /12:30:45 \(at .*timed\.ts:2:/],
  ['run waits.mjs', /awaits a promise that never settles/],
  ['check -sched=p --plugin create.ts', /create\(\) of scheduler "p" threw: no \(at .*create\.ts:2:/],
  ['verify p --plugin create.ts', /threw: no \(at .*create\.ts:2:/],
  ['list --plugin factory.ts', /factory\.ts: no \(at .*factory\.ts:2:/],
  ['verify p --plugin clock.ts', /sliceClock "CPU"; it must be 'ticks' or 'cpu'/],
  ['verify p --plugin typo.ts', /"shouldPrempt".* Did you mean "shouldPreempt"\?/],
  ['verify typo.ts', /is a file, not a scheduler's name.* --plugin typo\.ts/],
  ['check -grade', /unknown flag -grade\. Did you mean --grade\?/],
  ['check -help', /Did you mean --help\?/],
  ['check --mlfqs', /Kernel flags, such as -mlfqs, have one dash/],
])('%s names the cause and the place', (line, message) => {
  const { status, stderr } = cli(line);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
