import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Queue } from '../src/index.js';
import { findByGroup } from '../src/queue/queue.js';
import { run } from './support.js';

let threads;
run(function* ({ thread }) {
  for (let i = 0; i < 11; i++) yield* thread.create(`t${i}`, function* () {});
  threads = thread.all();
});

test.each([
  ['objects', Array.from({ length: 12 }, (_, id) => ({ id }))],
  // These are still in their kernel's ready queue, apart from main, so both kinds of node are used.
  ['threads', threads],
])('a queue of %s behaves as a stably sorted list', (_, items) => {
  const operation = fc.tuple(fc.constantFrom('push', 'push', 'pop', 'remove', 'rekey'), fc.nat(11), fc.nat(4));
  fc.assert(
    fc.property(fc.array(operation, { maxLength: 80, size: 'max' }), (operations) => {
      const queue = new Queue();
      let model = [];
      for (const [turn, [name, index, key]] of operations.entries()) {
        const item = items[index];
        const entry = model.find((each) => each.item === item);
        if (name === 'push' && !entry) {
          queue.push(item, key);
          model.push({ item, key, turn });
        } else if (name === 'pop') {
          expect(queue.pop()?.id).toBe(model.shift()?.item.id);
        } else if (name === 'remove') {
          expect(queue.remove(item)).toBe(!!entry);
          model = model.filter((each) => each !== entry);
        } else if (name === 'rekey') {
          expect(queue.rekey(item, key)).toBe(!!entry);
          if (entry) entry.key = key;
        }
        model.sort((a, b) => a.key - b.key || a.turn - b.turn);
        expect(queue.size).toBe(model.length);
      }
      expect([...queue].map(({ id }) => id)).toEqual(model.map(({ item }) => item.id));
      for (const { item } of model) expect(queue.pop().id).toBe(item.id);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a queue refuses a second push and a key that is no number', () => {
  const queue = new Queue();
  const item = {};
  queue.push(item);
  expect(() => queue.push(item)).toThrow('already in this queue');
  expect(() => queue.push({}, NaN)).toThrow('must be a number');
});

test('firstFew and find follow the order', () => {
  const property = fc.property(fc.array(fc.nat(5), { maxLength: 40 }), fc.nat(45), (keys, count) => {
    const queue = new Queue();
    keys.forEach((key, id) => queue.push({ id }, key));
    expect(queue.firstFew(count)).toEqual([...queue].slice(0, count));
    const passes = ({ id }) => id % (count + 1) === 1;
    expect(queue.find(passes)).toBe([...queue].find(passes));
  });
  fc.assert(property, { seed: 1 });
});

test('a search by group finds what a plain one does, through pushes, pops, removals and new keys', () => {
  const operation = fc.tuple(fc.constantFrom('push', 'pop', 'remove', 'rekey'), fc.nat(299), fc.nat(4));
  const property = fc.property(fc.array(operation, { maxLength: 120, size: 'max' }), (operations) => {
    // Groups 1 and 2 are small and at the back, so searches for them are long.
    const items = Array.from({ length: 300 }, (_, id) => ({ id, group: id < 270 ? 0 : 1 + (id % 2) }));
    const queue = new Queue();
    for (const item of items) queue.push(item, item.group === 0 ? item.id % 3 : 2);
    for (const [name, id, key] of operations) {
      const item = items[id % 2 === 0 ? id : 270 + (id % 30)];
      if (name !== 'push' || !queue.has(item)) queue[name](item, key);
      const inGroup = ({ group }) => group === 1 + (key % 2) || (key === 4 && group === 2);
      const passes = (each) => inGroup(each) && each.id % 3 !== 0;
      expect(findByGroup(queue, ({ group }) => `${group}`, inGroup, passes)).toBe(queue.find(passes));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
