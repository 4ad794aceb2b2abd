import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from './support.js';

/** Where the thread `child` stands at each event of that name. */
function placesAt(event, body, { flags = [], ...options } = {}) {
  const kernel = build.boot(flags, options);
  const places = [];
  kernel.on(event, () => {
    const child = kernel.threads().find(({ name }) => name === 'child');
    if (child) places.push(kernel.placeOf(child));
  });
  kernel.run(function* main(api) {
    yield* api.thread.join(yield* api.thread.create('child', () => body(api)));
  });
  return places;
}

const withoutLine = (place) => place.replace(/, (created )?at .*/, '');

function lineAt(place) {
  const [, file, line] = / at (.*):(\d+):\d+$/.exec(place);
  return readFileSync(file, 'utf8').split('\n')[line - 1];
}

test("a place ends in the file and the line of the thread's last call, or else of its creation", () => {
  const [unborn, asleep] = placesAt('block', function* napper({ timer }) {
    yield* timer.sleep(1);
  });
  expect(unborn).toMatch(/^before its first statement, created at /);
  expect(lineAt(unborn)).toContain("create('child'");
  expect(asleep).toMatch(/^in timer.sleep\(\), at /);
  expect(lineAt(asleep)).toContain('yield* timer.sleep(1)');
});

test('main has no line of creation', () => {
  const kernel = build.boot();
  kernel.start(function* () {});
  expect(kernel.placeOf(kernel.threads()[0])).toBe('before its first statement');
});

test('a waiter that has been woken is still in its call', () => {
  const places = placesAt('wake', function* ({ sync, intr }) {
    const semaphore = sync.semaphore(0);
    intr.after(1, () => semaphore.up());
    yield* semaphore.down();
  });
  expect(withoutLine(places[0])).toMatch(/ semaphore.down\(\)$/);
  const timed = placesAt('wake', function* ({ sync }) {
    const lock = sync.lock();
    yield* lock.acquire();
    yield* sync.condition().waitWithin(lock, 1);
  });
  expect(withoutLine(timed[0])).toBe('in condition.waitWithin()');
});

test('a thread can be preempted as it returns', () => {
  const lastPlace = (body) => {
    const kernel = build.boot([], { replay: 'r1' });
    const places = [];
    kernel.on('preemptible', ({ thread }) => thread.name === 'child' && places.push(kernel.placeOf(thread)));
    kernel.run(function* (api) {
      yield* api.thread.create('child', () => body(api));
      yield* api.thread.yield();
    });
    return withoutLine(places.at(-1));
  };
  expect(lastPlace(() => [])).toBe('as it returns');
  expect(lastPlace(({ intr }) => intr.enable())).toBe('as it returns, after intr.enable()');
});

test('no place is known once the kernel has stopped noting call sites', () => {
  expect(placesAt('block', ({ timer }) => timer.sleep(1), { callSites: 0 })).toEqual([
    'before its first statement',
    undefined,
  ]);
});
