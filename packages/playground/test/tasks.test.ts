import { describe, expect, test } from 'vitest';
import { examples } from '../build/examples.mjs';
import { guide } from '../build/guide.mjs';
import { withKinds } from '../src/work/files.js';
import { filesOf, job, JOBS, roundRobin } from './support.js';

const jobs = { 'jobs.csv': JOBS };

describe('the tests', () => {
  const count = ({ verdicts }, wanted) => verdicts.filter(({ standing }) => standing === wanted).length;

  test('are refused if none would run the files, and take -sched', async () => {
    const files = filesOf({ 'mine.ts': roundRobin('', 'mine') });
    const [plain, chosen] = [await job('check', files), await job('check', files, { flags: ' -sched=mine ' })];
    expect([plain.verdicts, plain.problem.message]).toEqual([[], expect.stringContaining('give -sched=mine')]);
    expect([count(chosen, 'passed'), count(chosen, 'bundled')]).toEqual([5, 9]);
    expect(chosen.answer.notes).toEqual([
      'mine.ts ran 18 tests: alarm-*, priority-*.',
      'The bundled mlfqs ran 9 tests: mlfqs-*.',
    ]);
  });

  test('give no credit for a bundled scheduler that is imported', async () => {
    const files = filesOf({ 'a.ts': "export { priority as default } from '@pintos-ts/sched-priority';" });
    const checked = await job('check', files);
    expect([count(checked, 'bundled'), checked.answer]).toMatchObject([27, { percent: 0, bundledPercent: 100 }]);
  });

  test('are the 17 of the handout, out of 100, if that is ticked', async () => {
    const scheduler = roundRobin("if (!host.flag(handout)) throw new Error('no flag');");
    const text = `const handout = { name: 'handout', help: '', default: false };
      ${scheduler.replace('create(', 'flags: [handout], create(')}`;
    const { answer, verdicts } = await job('check', filesOf({ 'a.ts': text }), { handout: true });
    expect([verdicts.length, answer.bundledPercent]).toEqual([17, 40]);
    expect(answer.percent).toBeCloseTo(15.56);
  });

  test('refuse two schedulers of one name', async () => {
    const { problem } = await job('check', filesOf({ 'a.ts': roundRobin(), 'b.ts': roundRobin() }));
    expect(problem.message).toContain('two plugins are named "priority": in a.ts and in b.ts');
  });
});

describe('judging', () => {
  test('holds a scheduler of another name to the contract alone, and says so', async () => {
    const { answer } = await job('judge', filesOf({ 'mine.ts': roundRobin('', 'mine') }));
    expect(answer).toMatchObject([
      { notes: [expect.stringContaining('policy itself was not judged'), expect.stringContaining('Simulate')] },
    ]);
    expect(answer[0].breach).toBeUndefined();
  });

  test('gives a breach of the contract its line, and a workload that shows it', async () => {
    const broken = { 'mine.ts': roundRobin('if (ready.size > 1) null.x;', 'mine') };
    const [{ summary, panic, breach }] = (await job('judge', filesOf(broken))).answer;
    expect([summary, panic.place.line]).toEqual(['broke the contract', 6]);
    const again = await job('simulate', filesOf({ 'a.json': breach.workload, ...broken }), { schedulers: ['mine.ts'] });
    expect(again.answer.outcomes[0].outcome).toBe('panic');
  });

  test('gives an endless loop its hook and line', async () => {
    const files = filesOf({ 'mine.ts': roundRobin('while (ready.size > 1);', 'mine') });
    const [{ panic }] = (await job('judge', files)).answer;
    expect([panic.message, panic.place.line]).toEqual([expect.stringMatching(/^pick.*does not end/), 6]);
  });

  test('says at which frequency a breach shows', async () => {
    const { text } = guide()
      .steps.at(-1)
      .files.find(({ name }) => name === 'mlfqs.ts');
    const [{ summary, frequency }] = (await job('judge', filesOf({ 'a.ts': text.replace('host.frequency', '100') })))
      .answer;
    expect(summary).toContain(`at ${frequency} Hz`);
  });

  test('replays a breach on as many CPUs as it needs', async () => {
    const careless = roundRobin('', 'mine').replace('name:', 'multiCpu: true, name:');
    const [{ summary, cpus, panic }] = (await job('judge', filesOf({ 'mine.ts': careless }))).answer;
    expect([summary, cpus]).toEqual(['broke the contract on 2 CPUs', 2]);
    expect(panic.message).toContain('but its affinity is');
  });
});

describe('promises', () => {
  test("are judged for the user's scheduler and the bundled one of its name", async () => {
    const files = filesOf({ 'priority.ts': roundRobin() });
    const { answer } = await job('promise', files, { schedulers: ['priority', 'priority.ts'], promises: ['priority'] });
    expect(answer.map(({ file, breach }) => [file, breach?.rule.isPromise])).toEqual([
      ['priority', undefined],
      ['priority.ts', true],
    ]);
  }, 60_000);

  test.each([
    [{ promises: [] }, 'Tick at least one promise'],
    [{ promises: ['fair=x'] }, 'must be a number of ticks'],
    [{ promises: ['fair'], cpus: '65' }, 'cpus'],
  ])('refuse %j', async (settings, words) => {
    expect((await job('promise', filesOf(jobs), settings)).problem.message).toContain(words);
  });
});

test.each(['check', 'judge', 'simulate'])('%s tells of a slip, even if it then fails', async (task) => {
  const files = filesOf({ ...jobs, 'a.ts': roundRobin().replace('pick()', 'shouldPrempt: () => true, pick()') });
  const { warnings, problem } = await job(task, files, { schedulers: ['a.ts'], flags: '-nothing' });
  expect(problem.message).toContain('-nothing');
  expect(warnings).toEqual([{ message: expect.stringContaining('shouldPreempt'), place: { file: 'a.ts', line: 5 } }]);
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

  const counter = new Map(all).get('counter.ts');

  test.each(['', '2'])('a race is found with the bound "%s", and its schedule repeats it', async (bound) => {
    const [{ schedule, panic }] = (await job('explore', counter, { bound, replay: 'stale' })).answer.findings;
    expect([panic.place.file, bound && schedule.replay === '']).toEqual(['counter.ts', bound && false]);
    expect((await job('simulate', counter, schedule)).answer.outcomes[0].panic).toEqual(panic);
  });

  test.each([
    ['explore', { bound: '1.5' }, '--bound must be a whole number'],
    ['explore', { runs: '0' }, '--runs must be a whole number'],
    ['simulate', { replay: 'nonsense' }, 'token'],
    ['simulate', { timeLimit: '-1' }, 'timeLimit'],
  ])('%s refuses %j', async (task, settings, words) => {
    expect((await job(task, counter, settings)).problem.message).toContain(words);
  });
});
