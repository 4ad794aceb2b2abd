import { expect, test } from 'vitest';
import { dice, run, times } from './support.js';

const jobs = (...rows) => rows.map(([at, burst, queue]) => ({ at, bursts: [burst], params: queue && { queue } }));

test('ljf takes the longest that has arrived, and lets it finish', () => {
  expect(run('-sched=ljf', jobs([0, 3], [1, 2], [2, 6], [4, 4])).story).toBe('A0 C3 D9 B13');
});

test.each(['ljf', 'lrtf'])('under %s a job of unknown length goes last', (name) => {
  const unknown = { bursts: [3], params: { burst: undefined } };
  expect(run(`-sched=${name}`, [unknown, unknown, { bursts: [2] }]).story).toBe('C0 A2 B5');
});

test('under lrtf a tie goes to the earliest job, even against the running one', () => {
  expect(run('-sched=lrtf', jobs([0, 2], [0, 4], [0, 8])).story).toBe('C0 B4 C5 B6 C7 A8 B9 C10 A11 B12 C13');
});

test('lrtf judges at an arrival between ticks, and then at the next whole one', () => {
  expect(run('-sched=lrtf', jobs([0, 2], [0.5, 1.75])).story).toBe('A0 B0.5 A1 B2 A3 B3.5');
});

test('on two CPUs lrtf keeps both busy to the end', () => {
  expect(run('-sched=lrtf', jobs([0, 2], [0, 2], [0, 2]), { cpus: 2 }).finishes).toEqual([2, 3, 3]);
});

test('under mlq a higher queue preempts, and each has its quantum', () => {
  const { story } = run('-sched=mlq -quanta=2,0', jobs([0, 4, 2], [1, 2, 2], [3, 4, 2], [5, 4, 1], [7, 5, 1]));
  expect(story).toBe('A0 B4 D5 E7 D9 E11 B14 C15');
});

test('a preempted job stays at the head of its queue, with the rest of its quantum', () => {
  const { story } = run('-sched=mlq -quanta=0,3', jobs([0, 5, 2], [3, 5, 2], [4, 6, 1], [9, 4, 2], [10, 4, 2]));
  expect(story).toBe('A0 B3 C4 B10 A12 D14 E17 B20 D22 E23');
});

test('the last quantum serves all further queues, and a job that names none is below them all', () => {
  expect(run('-sched=mlq -quanta=0,1', jobs([0, 1], [0, 2, 9], [0, 2, 9])).story).toBe('B0 C1 B2 C3 A4');
});

test('on two CPUs the job that gives way is the one furthest from the head of the lowest queue', () => {
  expect(run('-sched=mlq', jobs([0, 5, 2], [0, 5, 2], [1, 2, 1]), { cpus: 2 }).finishes).toEqual([5, 7, 3]);
});

test('mlq names a bad queue or quantum', () => {
  expect(() => run('-sched=mlq', jobs([0, 1, 'batch']))).toThrow('the queue of "A" must be an integer from 1');
  for (const list of ['2,,1', '-1', 'x']) {
    expect(() => run(`-sched=mlq -quanta=${list}`, [])).toThrow('-quanta must be 0, or numbers');
  }
});

/** Who runs in each tick. `choose` gets the unfinished jobs that have arrived, in order of arrival. */
function tickByTick(rows, choose) {
  const all = rows.map(([at, left, queue], i) => ({ name: String.fromCharCode(65 + i), at, left, queue }));
  all.sort((a, b) => a.at - b.at);
  let story = '';
  for (let now = 0; all.some(({ left }) => left > 0); now++) {
    const job = choose(all.filter(({ at, left }) => at <= now && left > 0));
    if (job) job.left--;
    story += job?.name ?? '-';
  }
  return story;
}

const longest = (present) => present.toSorted((a, b) => b.left - a.left)[0];

function multiLevel(quanta) {
  let [tail, last] = [0, undefined];
  const join = (job) => Object.assign(job, { place: tail++, turn: quanta[job.queue - 1] || Infinity });
  return (present) => {
    present.filter(({ place }) => place === undefined).forEach(join);
    if (last?.turn === 0) join(last);
    last = present.toSorted((a, b) => a.queue - b.queue || a.place - b.place)[0];
    if (last) last.turn--;
    return last;
  };
}

test('lrtf and mlq agree with tick-by-tick models, over random jobs', () => {
  const roll = dice(1);
  for (let round = 0; round < 200; round++) {
    const rows = times(roll(1, 6), () => [roll(0, 12), roll(1, 8), roll(1, 3)]);
    const quanta = times(3, () => roll(0, 3));
    const models = { '-sched=lrtf': longest, [`-sched=mlq -quanta=${quanta}`]: multiLevel(quanta) };
    for (const [flags, choose] of Object.entries(models)) {
      const { dispatches, finishes } = run(flags, jobs(...rows));
      const ticks = times(
        Math.max(...finishes),
        (tick) => dispatches.findLast(({ time }) => time <= tick)?.name ?? '-',
      );
      expect(ticks.join(''), `${flags} ${JSON.stringify(rows)}`).toBe(tickByTick(rows, choose));
    }
  }
});
