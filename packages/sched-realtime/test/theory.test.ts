import { expect, test } from 'vitest';
import { dice, responses } from './support.js';

const HYPERPERIOD = 120;
const PERIODS = [3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30, 40, 60];

const demandOf = (tasks) => tasks.reduce((sum, { cost, period }) => sum + (cost * HYPERPERIOD) / period, 0);
const misses = (name, tasks) =>
  responses(name, tasks, HYPERPERIOD).some((times, i) => Math.max(...times) > tasks[i].period);

/** Tasks with distinct periods and costs in quarter ticks, which use the CPU at most fully. */
function randomTasks(roll) {
  const periods = new Set(Array.from({ length: roll(2, 6) }, () => PERIODS[roll(0, PERIODS.length - 1)]));
  const tasks = [...periods].map((period) => ({ period, cost: 0.25 }));
  for (let tries = roll(20, 400); tries > 0; tries--) {
    const task = tasks[roll(0, tasks.length - 1)];
    task.cost += 0.25;
    if (demandOf(tasks) > HYPERPERIOD) task.cost -= 0.25;
  }
  return tasks;
}

const roll = dice(7);
const SETS = Array.from({ length: 200 }, () => randomTasks(roll));

test('edf misses nothing at a utilisation up to 1, where rm does', () => {
  expect(SETS.filter((tasks) => demandOf(tasks) === HYPERPERIOD).length).toBeGreaterThan(10);
  expect(SETS.filter((tasks) => misses('edf', tasks))).toEqual([]);
  expect(SETS.filter((tasks) => misses('rm', tasks)).length).toBeGreaterThan(10);
});

test('edf misses as soon as the utilisation is above 1', () => {
  const [first, ...rest] = SETS.find((tasks) => demandOf(tasks) === HYPERPERIOD);
  expect(misses('edf', [{ ...first, cost: first.cost + 0.25 }, ...rest])).toBe(true);
});

/** Response-time analysis, over every job of the first busy period, so that it also holds for a task that is late. */
function worstResponse({ cost, period }, tasks) {
  const higher = tasks.filter((task) => task.period < period);
  const interference = (time) => higher.reduce((sum, task) => sum + Math.ceil(time / task.period) * task.cost, 0);
  for (let jobs = 1, worst = 0; ; jobs++) {
    let finish = jobs * cost;
    while (finish !== jobs * cost + interference(finish)) finish = jobs * cost + interference(finish);
    worst = Math.max(worst, finish - (jobs - 1) * period);
    if (finish <= jobs * period) return worst;
  }
}

test("rm's worst response is that of response-time analysis", () => {
  for (const tasks of SETS) {
    const worst = responses('rm', tasks, HYPERPERIOD).map((times) => Math.max(...times));
    expect(worst, JSON.stringify(tasks)).toEqual(tasks.map((task) => worstResponse(task, tasks)));
  }
});
