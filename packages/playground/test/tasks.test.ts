import { describe, expect, test } from 'vitest';
import { examples } from '../build/examples.mjs';
import { withKinds } from '../src/work/files.js';
import { filesOf, job, JOBS, roundRobin } from './support.js';

const jobs = { 'jobs.csv': JOBS };

describe('the tests', () => {
  test('say which schedulers they ran, and take -sched', async () => {
    const files = filesOf({ 'mine.ts': roundRobin('', 'mine') });
    const passes = ({ verdicts }) => verdicts.filter(({ passed }) => passed).length;
    const [plain, chosen] = [await job('check', files), await job('check', files, { flags: ' -sched=mine ' })];
    expect([passes(plain), passes(chosen)]).toEqual([27, 14]);
    expect(plain.answer.notes).toEqual([
      'Tested: the bundled priority scheduler and the bundled mlfqs scheduler.',
      'To test mine.ts, give the flag -sched=mine.',
    ]);
    expect(chosen.answer.notes).toEqual(['Tested: mine.ts and the bundled mlfqs scheduler.']);
  });

  test('refuse two schedulers of one name', async () => {
    const { problem } = await job('check', filesOf({ 'a.ts': roundRobin(), 'b.ts': roundRobin() }));
    expect(problem.message).toContain('two plugins are named "priority": in a.ts and in b.ts');
  });
});

describe('judging', () => {
  test('holds a scheduler of another name to the contract alone, and says so', async () => {
    const { answer } = await job('judge', filesOf({ 'mine.ts': roundRobin('', 'mine') }));
    expect(answer).toMatchObject([{ notes: [expect.stringContaining('policy itself was not judged')] }]);
    expect(answer[0].breach).toBeUndefined();
  });

  test('gives a breach of the contract its line, and a workload that shows it', async () => {
    const broken = { 'mine.ts': roundRobin('if (ready.size > 1) null.x;', 'mine') };
    const [{ summary, panic, breach }] = (await job('judge', filesOf(broken))).answer;
    expect([summary, panic.place.line]).toEqual(['broke the contract', 6]);
    const again = await job('simulate', filesOf({ 'a.json': breach.workload, ...broken }), { schedulers: ['mine.ts'] });
    expect(again.answer.outcomes[0].outcome).toBe('panic');
  });

  test('replays a breach on as many CPUs as it needs', async () => {
    const careless = roundRobin('', 'mine').replace('name:', 'multiCpu: true, name:');
    const [{ summary, cpus, panic }] = (await job('judge', filesOf({ 'mine.ts': careless }))).answer;
    expect([summary, cpus]).toEqual(['broke the contract on 2 CPUs', 2]);
    expect(panic.message).toContain('but its affinity is');
  });
});

describe('simulating', () => {
  test("compares the user's scheduler with the bundled one of its name, and loads no other", async () => {
    const files = filesOf({ ...jobs, 'priority.ts': roundRobin(), 'mlfqs.ts': roundRobin('(') });
    const { answer } = await job('simulate', files, { schedulers: ['priority', 'priority.ts', 'srtf'] });
    expect(answer.outcomes.map(({ scheduler, summary }) => [scheduler, summary.waiting])).toEqual([
      ['priority', 2.5],
      ['srtf', 1],
      ['my-priority', 2.5],
    ]);
  });

  test('takes CPUs, which a scheduler must say that it handles', async () => {
    const files = filesOf({
      ...jobs,
      'one.ts': roundRobin(),
      'many.ts': roundRobin().replace('name:', 'multiCpu: true, name:'),
    });
    const run = (name) => job('simulate', files, { schedulers: [name], cpus: '2' });
    expect((await run('many.ts')).answer.outcomes[0].summary).toMatchObject({ waiting: 0, end: 10 });
    expect((await run('one.ts')).problem.message).toContain('multiCpu');
  });

  test('loads a program afresh for each scheduler', async () => {
    const files = filesOf({ 'a.js': 'let runs = 0; export default function* ({ print }) { print(`${++runs}`); }' });
    const { answer } = await job('simulate', files, { schedulers: ['fifo', 'rr'] });
    expect(answer.outcomes.map(({ log }) => log[0].text)).toEqual(['1', '1']);
  });

  test.each([
    [{ schedulers: [] }, 'Tick at least one'],
    [{ flags: '-mlfqs' }, 'Take -mlfqs out of the flags'],
    [{ flags: '-quantum=2' }, '-quantum is a flag of'],
    [{ cpus: '0' }, 'cpus'],
    [{ input: '' }, 'nothing to run'],
  ])('refuses %j', async (settings, words) => {
    expect((await job('simulate', filesOf(jobs), settings)).problem.message).toContain(words);
  });
});

describe('the examples', () => {
  const all = examples().map(({ files }) => [files[0].name, withKinds(files)]);

  test('have no two files of one name, since the page has no folders', () => {
    const texts = new Map(all.flatMap(([, files]) => files.map(({ name, text }) => [name, text])));
    for (const [, files] of all) for (const { name, text } of files) expect(texts.get(name), name).toBe(text);
  });

  test.each(all)('%s runs', async (name, files) => {
    const settings = files[0].kind === 'scheduler' ? { input: 'jobs.csv', schedulers: [name] } : {};
    const { answer, problem } = await job('simulate', [...files, ...filesOf(jobs)], settings);
    expect(problem).toBeUndefined();
    expect(answer.outcomes[0].outcome).toBe(name.startsWith('deadlock') ? 'deadlock' : 'finished');
  });

  test('a race is found, and its flags repeat it', async () => {
    const files = new Map(all).get('counter.ts');
    const [{ flags, panic }] = (await job('explore', files)).answer.findings;
    expect(panic.place.file).toBe('counter.ts');
    expect((await job('simulate', files, { flags: flags.join(' ') })).answer.outcomes[0].panic).toEqual(panic);
  });
});
