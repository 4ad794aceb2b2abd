import { expect, test } from 'vitest';
import { cli, example, file, read } from './support.js';

const crossed = file(
  'crossed.yaml',
  `threads:
  - { name: one, steps: [acquire: a, acquire: b, release: b, release: a] }
  - { name: two, steps: [acquire: b, acquire: a, release: a, release: b] }
`,
);

const replayIn = (stdout) => /^ {2}pintos-ts (.*)$/m.exec(stdout)[1];

test('a finding exits 1, and its command replays it byte for byte', () => {
  file('together.ts', read(example('races/src/together.ts')));
  const { status, stdout } = cli(['explore', file('counter.ts', read(example('races/src/counter.ts'))), '--runs=100']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Finding 1: a panic, in \d+ of 100 runs/);
  const replay = cli(replayIn(stdout));
  expect(replay.status).toBe(1);
  expect(stdout).toContain(/Kernel PANIC.*\n.*\n.*counter\.ts:\d+.*/.exec(replay.stdout)[0].replace(/^/gm, '  '));
  expect(cli(`${replayIn(stdout)} --trace race.html`).stdout).toContain(replay.stdout);
  expect(read('race.html')).toContain('<!doctype html>');
});

test('a workload is explored under the chosen scheduler', () => {
  expect(cli(`simulate ${crossed} -sched=rr`).status).toBe(0);
  const { findings } = JSON.parse(cli(`explore ${crossed} -sched=rr --runs 100 --first-seed 500 --json`).stdout);
  expect(findings).toMatchObject([
    { outcome: 'deadlock', flags: ['-sched=rr', expect.stringMatching(/^-jitter=5\d\d$/)] },
  ]);
  expect(cli(findings[0].replay.replace('pintos-ts', ''))).toMatchObject({ status: 1 });
});

test('the replay reads the workload as the search did', () => {
  const { findings } = JSON.parse(
    cli(`explore ${crossed} -sched=rr --runs 100 --until 9 --encoding utf-8 --json`).stdout,
  );
  expect(findings[0].replay).toContain('crossed.yaml --until 9 --encoding utf-8 ');
});

test('with no finding it counts the schedules, and claims no proof', () => {
  expect(cli(`explore ${crossed} -sched=fifo --runs 50`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^Nothing found in seeds 0 to 49, which gave 1 distinct schedule\.\nThat is no proof/,
    ),
  });
});

const outlived = (type) => `// The lines matter.

export default function* main({ thread, sync, timer }${type}) {
  const [a, b] = [sync.lock('a'), sync.lock('b')];
  function* nest(outer${type}, inner${type}) {
    yield* outer.acquire();
    yield* inner.acquire();
    yield* inner.release();
    yield* outer.release();
  }
  yield* thread.create('one', () => nest(a, b));
  yield* thread.create('two', () => nest(b, a));
  yield* timer.sleep(500);
}`;

test.each([file('outlived.ts', outlived(': any')), file('outlived.mjs', outlived(''))])(
  'the token of a finding in %s replays it, with its lines',
  (name) => {
    const { complete, findings } = JSON.parse(cli(`explore ${name} --bound 2 --json`).stdout);
    const at = (line) => expect.stringContaining(`${name}:${line}:`);
    expect(complete).toBe(false);
    expect(findings).toMatchObject([
      { outcome: 'deadlock', repeatable: true, preemptions: [at(6)], stuck: [at(7), at(7)] },
    ]);
    const [{ token, preemptions, stuck }] = findings;
    const { status, stdout, stderr } = cli(`run ${name} --replay ${token} --explain --trace outlived.html`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('in a deadlock')]);
    for (const line of [...preemptions, ...stuck, 'one used up its slice']) expect(stdout).toContain(line);
    expect(read('outlived.html')).toContain('<!doctype html>');

    expect(cli(`run ${file('changed.mjs', outlived('').replace("'one'", "'uno'"))} --replay ${token}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not fit this run'),
    });
  },
);

test('a bounded search ends with one of three answers', () => {
  const found = cli(`explore ${crossed} -sched=rr --bound 1`);
  expect([found.status, found.stdout]).toEqual([1, expect.stringMatching(/^Finding 1: a deadlock, with 1 preemption/)]);
  expect(cli(replayIn(found.stdout))).toMatchObject({ status: 1, stdout: expect.stringContaining('DEADLOCK') });
  expect(cli(`explore ${crossed} -sched=fifo --bound 2`)).toMatchObject({
    status: 0,
    stdout: 'No schedule with up to 2 preemptions fails: there is only 1.\n',
  });
  expect(cli(`explore ${crossed} -sched=rr --bound 2 --runs 2`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('not complete: it stopped after 2 runs'),
  });
});

test('each run starts clean', () => {
  file('state.mjs', 'export const s = { n: 0 };');
  file(
    'clean.ts',
    "import { s } from './state.mjs'; await 0; export default function* () { if (s.n++) throw 'stale'; }",
  );
  expect(cli('explore clean.ts --runs 3')).toMatchObject({ status: 0, stderr: '' });
});

test('a finding that only earlier runs brought about is called not repeatable, and given no replay', () => {
  file(
    'warm.cjs',
    "module.exports = function* () { if (globalThis.ran) throw new Error('stale'); globalThis.ran = true; }",
  );
  const { stdout, stderr, status } = cli('explore warm.cjs --runs 3');
  expect(stdout).toMatch(/^Finding 1: a panic that is not repeatable/);
  expect(stdout).not.toContain('To replay');
  expect([status, stderr]).toEqual([1, expect.stringContaining('two different runs')]);
});

test('so is one that repeats within the search, but not in a new process', () => {
  file(
    'subtle.cjs',
    `module.exports = function* ({ thread, timer }) {
      const isWarm = globalThis.ran;
      globalThis.ran = true;
      yield* thread.yield();
      if (isWarm && timer.now() > 0) throw new Error('stale');
    }`,
  );
  expect(JSON.parse(cli('explore subtle.cjs --runs 20 --json').stdout)).toMatchObject({
    repeatable: false,
    findings: [{ repeatable: false }],
  });
});

test("a workload's finding under a plugin replays", () => {
  const { findings } = JSON.parse(
    cli(`explore ${crossed} -sched=eevdf --plugin ${example('eevdf/src/index.ts')} --runs 200 --json`).stdout,
  );
  expect(findings).toMatchObject([{ outcome: 'deadlock', repeatable: true }]);
});

test('state that cannot be cleaned gets a warning', () => {
  file('global.ts', 'export default function* ({ print }) { print(globalThis.n = (globalThis.n ?? 0) + 1); }');
  expect(cli('explore global.ts --runs 3').stderr).toContain('one schedule gave two different runs');
});

test.each([
  [`${crossed} -jitter=3`, 'use --first-seed'],
  [`${crossed} --bound -1`, 'bound'],
  [`${crossed} --bound 1 --first-seed 0`, 'leave out --first-seed'],
  [`${crossed} --runs 0`, '--runs'],
  [`${crossed} --first-seed 4294967295`, 'past the last seed'],
  [`${file('pinned.yaml', 'threads: [{ name: a, affinity: [2], steps: [run: 1] }]')} --cpus 2`, 'affinity'],
  ['missing.ts', 'no such file'],
])('explore %s is refused', (line, message) => {
  expect(cli(`explore ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
