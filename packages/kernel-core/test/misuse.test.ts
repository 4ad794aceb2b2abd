import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { probe, run, withProbe } from './support.js';

function foreign() {
  let objects;
  run(function* ({ sync, thread }) {
    objects = { lock: sync.lock('theirs'), semaphore: sync.semaphore(1), thread: thread.current() };
  });
  return objects;
}

/** The line of this file that a report points at. */
function blamedLine({ frame }) {
  const [, line] = /misuse\.test\.ts:(\d+)/.exec(frame);
  return readFileSync(import.meta.filename, 'utf8').split('\n')[line - 1];
}

function* inHandler({ intr, port, cpu }, handler) {
  intr.register(probe.line, handler);
  port(probe).raise();
  yield* cpu.compute(1);
}

function* after(first, second) {
  yield* first;
  yield* second();
}

test.each([
  ['"main" does not hold lock "l"; it is free', (k) => k.lock.release()],
  ['already holds lock "l"', (k) => after(k.lock.acquire(), () => k.lock.acquire())],
  ['already holds lock "l"', (k) => after(k.lock.acquire(), () => k.lock.tryAcquire())],
  ['condition.wait(): "main" does not hold', (k) => k.sync.condition().wait(k.lock)],
  ['condition.signal(): "main" does not hold', (k) => k.sync.condition().signal(k.lock)],
  ['takes the lock that guards it, got undefined', (k) => k.sync.condition().broadcast()],
  ['semaphore.down() is for threads', (k) => inHandler(k, () => k.sync.semaphore(0).down())],
  ['timer.sleep() is for threads', (k) => inHandler(k, () => k.timer.sleep(1))],
  ['must be a plain function', (k) => k.intr.register(5, function* () {})],
  ["line 0 is the kernel's own", (k) => k.intr.register(0, () => {})],
  ['from 0 to 15, got 99', (k) => k.intr.register(99, () => {})],
  ['is for handlers', (k) => k.intr.yieldOnReturn()],
  ["'on' or 'off', got true", (k) => k.intr.setLevel(true)],
  ['with interrupts off', (k) => after(k.intr.disable(), () => k.timer.sleep(1))],
  ['would never return', (k) => after(k.intr.disable(), () => k.cpu.spin())],
  ['needs interrupts off', (k) => k.thread.block()],
  ['is not in thread.block()', (k) => k.thread.unblock(k.thread.current())],
  ['integer from 0 to 63, got 64', (k) => k.thread.setPriority(64)],
  ['integer from -20 to 20, got 0.5', (k) => k.thread.setNice(0.5)],
  ['integer from 0 to 63, got "9"', (k) => k.thread.create('t', function* () {}, { priority: '9' })],
  ['options must be an object', (k) => k.thread.create('t', function* () {}, 40)],
  ['a name must be a string', (k) => k.thread.create(function* () {})],
  ['not yet called', (k) => k.thread.create('t', after())],
  ['ticks must be an integer, got 1.5', (k) => k.timer.sleep(1.5)],
  ['got NaN', (k) => k.cpu.compute(NaN)],
  ['got -1', (k) => k.cpu.compute(-1)],
  ['integer of 0 or more, got -1', (k) => k.sync.semaphore(-1)],
  ['without the device "disk"', (k) => k.port({ name: 'disk' })],
  ['another kernel', () => foreign().lock.acquire()],
  ['another kernel', () => foreign().semaphore.tryDown()],
  ['another kernel', (k) => k.sync.condition().wait(foreign().lock)],
  ['another kernel', (k) => k.thread.unblock(foreign().thread)],
  ['cannot be async', (k) => k.thread.create('t', async () => {})],
  ['cannot be async', (k) => k.thread.create('t', async function* () {})],
])('%s', (message, misstep) => {
  const result = withProbe.boot().run(function* (api) {
    api.print('so far');
    yield* api.timer.sleep(7);
    yield* misstep({ ...api, lock: api.sync.lock('l') });
  });
  expect(result).toMatchObject({ outcome: 'panic', cause: 'misuse', thread: 'main', printed: ['so far'] });
  expect(result.message).toContain(message);
  expect(result.output).toMatch(/so far\nKernel PANIC at tick 7 in thread "main": kernel misuse\n/);
  expect(result.frame).toContain('misuse.test.ts');
});

function* forgetful({ sync, print }) {
  sync.lock().acquire();
  print('unprotected');
}

test('a forgotten yield* is reported by name, at its own line', () => {
  const result = run(forgetful);
  expect(result.message).toBe('lock.acquire() was called without yield*, so it did nothing');
  expect(blamedLine(result)).toContain('sync.lock().acquire();');
  expect(result.printed).toEqual([]);
});

test('past the noted calls, a forgotten yield* is reported at the next call', () => {
  const result = run(forgetful, { callSites: 0 });
  expect(result.message).toContain('lock.acquire() was called without yield*');
  expect(blamedLine(result)).toContain("print('unprotected')");
});

test.each([
  [
    'timer.sleep() was called without yield*',
    function* ({ timer }) {
      timer.sleep(0);
    },
  ],
  [
    'thread.yield() was called without yield*',
    function* ({ thread }) {
      yield thread.yield();
    },
  ],
  [
    'must be run by one yield*',
    function* ({ thread }) {
      const call = thread.yield();
      yield* call;
      yield* call;
    },
  ],
  [
    'the thread yielded 5',
    function* () {
      yield 5;
    },
  ],
  ['must be a generator function', () => {}],
  ['cannot be async', async () => {}],
  ['cannot be async', () => Promise.reject(new Error('must not go unhandled'))],
  ['a program is a generator function', 42],
  ['must arrive at 0 or later', { arrivals: () => [{ name: 't', at: -1, *body() {} }] }],
])('%s', (message, program) => {
  expect(run(program)).toMatchObject({ cause: 'misuse', message: expect.stringContaining(message) });
});

test('a program cannot catch its way out of a panic', () => {
  const result = run(function* ({ sync }) {
    try {
      yield* sync.lock().release();
    } catch {
      // The run is over all the same.
    }
  });
  expect(result).toMatchObject({ outcome: 'panic', cause: 'misuse' });
});

test.each([new Error('boom'), 'boom', null, Object.create(null)])('a thread that throws %o panics', (error) => {
  const result = run(function* () {
    throw error;
  });
  expect(result).toMatchObject({ outcome: 'panic', cause: 'thrown', error });
});

test("the rejection of a body's promise does not take the host down", () => {
  let isHandled = false;
  expect(run(() => ({ catch: () => (isHandled = true) })).message).toContain('cannot be async');
  expect(isHandled).toBe(true);
});
