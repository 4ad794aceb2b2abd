import fc from 'fast-check';
import { assert, expect, test } from 'vitest';
import { Queue } from '../src/index.js';
import { run } from './support.js';

function twelveThreads() {
  let threads;
  run(function* ({ thread }) {
    for (let i = 0; i < 11; i++) yield* thread.create(`t${i}`, function* () {});
    threads = thread.all();
  });
  return threads;
}

test.each([
  ['objects', () => Array.from({ length: 12 }, (_, id) => ({ id }))],
  // These are still in their kernel's ready queue, apart from main, so both kinds of node are used.
  ['threads', twelveThreads],
])('a queue of %s behaves as a stably sorted list', (_, makeItems) => {
  const items = makeItems();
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
        assert(queue.size === model.length && queue.peek() === model[0]?.item);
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

test('an empty queue has nothing to give, and JSON shows the items in order', () => {
  const queue = new Queue();
  expect([queue.peek(), queue.pop(), queue.find(() => true), queue.firstFew(3)]).toEqual([
    undefined,
    undefined,
    undefined,
    [],
  ]);
  for (const key of [2, Infinity, -Infinity, undefined]) queue.push({ key: `${key}` }, key);
  expect(JSON.parse(JSON.stringify(queue)).map(({ key }) => key)).toEqual(['-Infinity', 'undefined', '2', 'Infinity']);
});

test('a key that is refused changes nothing', () => {
  const [queue, item] = [new Queue(), {}];
  queue.push(item);
  expect(() => queue.rekey(item, NaN)).toThrow(new RangeError('a queue key must be a number, got NaN'));
  expect(() => queue.push({}, '1')).toThrow('must be a number, got 1');
  expect([...queue]).toEqual([item]);
});

test('a thread can be in several queues at once, and once in each', () => {
  const [thread] = twelveThreads();
  const [first, second] = [new Queue(), new Queue()];
  first.push(thread);
  expect([second.has(thread), second.remove(thread), second.rekey(thread, 1)]).toEqual([false, false, false]);
  second.push(thread);
  for (const queue of [first, second]) expect(() => queue.push(thread)).toThrow('already in this queue');
  first.pop();
  expect(() => second.push(thread)).toThrow('already in this queue');
  expect([first.has(thread), second.has(thread), second.pop() === thread, second.has(thread)]).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test('a copy of a thread is another item', () => {
  const [thread] = twelveThreads();
  const [queue, free] = [new Queue(), { ...thread }];
  queue.push(thread);
  expect(queue.has({ ...thread })).toBe(false);
  queue.push(free);
  expect([queue.pop() === thread, queue.pop() === free]).toEqual([true, true]);
});
