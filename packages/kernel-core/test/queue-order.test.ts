import { expect, test } from 'vitest';
import { Queue } from '../src/index.js';

test('equal keys are in the order of tieOf, whenever they came', () => {
  const queue = new Queue(({ id }) => id);
  for (const [id, key] of [
    [3, 1],
    [4, 0],
    [1, 1],
    [2, 1],
  ])
    queue.push({ id }, key);
  expect([...queue].map(({ id }) => id)).toEqual([4, 1, 2, 3]);
});

test('findByGroup agrees with find, also when the way of grouping changes', () => {
  const queue = new Queue();
  for (let id = 0; id < 300; id++) queue.push({ id, hundred: Math.floor(id / 100), isLate: id > 250 });
  const inLastHundred = ({ hundred }) => hundred === 2;
  expect(queue.findByGroup(({ hundred }) => `${hundred}`, inLastHundred).id).toBe(200);
  expect(
    queue.findByGroup(
      ({ isLate }) => `${isLate}`,
      ({ isLate }) => isLate,
    ).id,
  ).toBe(251);
});
