import { expect, test } from 'vitest';
import { build, dice, run, times } from './support.js';

/** The rules, tick by tick, on plain arrays. Returns who runs in each tick. */
function model({ quanta, allotments, boost, stay, iobump }, specs) {
  const queues = quanta.map(() => []);
  const refill = (job, level) => Object.assign(job, { level, left: quanta[level], quanta: allotments[level] });
  const jobs = specs.map(({ at, bursts }, i) =>
    refill({ name: String.fromCharCode(65 + i), at, todo: [...bursts] }, 0),
  );
  const inIo = [];
  const ticks = [];
  for (let now = 0; jobs.some(({ todo }) => todo.length > 0); now++) {
    if (boost > 0 && now % boost === 0) {
      for (let level = quanta.length - 1; level > 0; level--) queues[0].push(...queues[level].splice(0));
      jobs.forEach((job) => refill(job, 0));
    }
    queues[0].push(...jobs.filter(({ at }) => at === now));
    for (const { job, until } of inIo) if (until === now) queues[job.level][iobump ? 'unshift' : 'push'](job);
    const queue = queues.find(({ length }) => length > 0);
    const job = queue?.shift();
    ticks.push(job?.name ?? '-');
    if (!job) continue;
    const isUsedUp = --job.left === 0;
    if (isUsedUp && --job.quanta === 0) refill(job, Math.min(job.level + 1, quanta.length - 1));
    else if (isUsedUp) job.left = quanta[job.level];
    if (--job.todo[0] > 0) {
      queues[job.level][isUsedUp ? 'push' : 'unshift'](job);
    } else {
      const [, io] = job.todo.splice(0, 2);
      if (io) inIo.push({ job, until: now + 1 + io });
      if (stay) refill(job, job.level);
    }
  }
  return ticks.join('');
}

test('it agrees with a tick-by-tick model, over random jobs and flags', () => {
  const roll = dice(1);
  for (let round = 0; round < 400; round++) {
    const quanta = times(roll(1, 4), () => roll(1, 8));
    const allotments = quanta.map(() => roll(1, 3));
    const [boost, stay, iobump] = [roll(0, 1) * roll(1, 30), roll(0, 1), roll(0, 1)];
    const jobs = times(roll(1, 5), () => ({ at: roll(0, 15), bursts: times(2 * roll(0, 4) + 1, () => roll(1, 10)) }));
    const flags = `-sched=mlfq -quanta=${quanta} -allotments=${allotments} -boost=${boost}${stay ? ' -stay' : ''}${iobump ? ' -iobump' : ''}`;
    const { dispatches, finishes } = run(flags, jobs);
    const ticks = times(Math.max(...finishes), (tick) => dispatches.findLast(({ time }) => time <= tick)?.name ?? '-');
    expect(ticks.join(''), `${flags} ${JSON.stringify(jobs)}`).toBe(
      model({ quanta, allotments, boost, stay, iobump }, jobs),
    );
  }
});

test('a preempted job keeps the head of its level and the rest of its quantum', () => {
  const { story, turns } = run('-sched=mlfq -quanta=1,4', [{ bursts: [9] }, { bursts: [5] }, { at: 3.5, bursts: [1] }]);
  expect(story).toBe('A0 B1 A2 C3.5 A4.5 B7 A11');
  expect(turns.slice(1, 3).map(({ why }) => why.slice(0, 10))).toEqual(['head of Q1', 'head of Q0']);
});

test('a boost starts a new quantum in mid-turn, also between ticks', () => {
  const jobs = [
    { at: 0.25, bursts: [20] },
    { at: 5.25, bursts: [1] },
  ];
  expect(run('-sched=mlfq -quanta=0.5,100 -boost=5', jobs).story).toBe('A0.25 B5.5 A6 B10.5 A11');
});

test('on two CPUs, the job at the lowest level gives way', () => {
  const jobs = [{ at: 1, bursts: [9] }, { bursts: [9] }, { at: 4, bursts: [1] }];
  expect(run('-sched=mlfq -quanta=2,2,20', jobs, { cpus: 2 }).finishes).toEqual([10, 10, 5]);
});

test.each([
  ['-quanta=0', '-quanta must be numbers of 0.001 or more, with commas between, got "0"'],
  ['-quanta=5,,5', '-quanta must be numbers'],
  ['-quanta=Infinity', '-quanta must be numbers'],
  [`-quanta=${times(65, () => 1)}`, '64 levels at most'],
  ['-allotments=1,1.5,1', '-allotments must be integers of 1 or more'],
  ['-allotments=2,2', '-quanta=10,10,10 has 3 and -allotments=2,2 has 2'],
  ['-boost=-1', '-boost must be at least 0'],
])('%s is refused', (flag, message) => {
  expect(() => build.boot(['-sched=mlfq', flag])).toThrow(message);
});
