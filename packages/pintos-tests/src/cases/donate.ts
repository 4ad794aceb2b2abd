import type { Lock, Task } from '@pintos-ts/kernel-core';
import { consoleTest, type TestApi } from '../test.js';
import { exactly } from '../verdicts.js';

// Donation to one holder, from one lock or several.

export function report({ thread, msg }: TestApi, who: string, expected: number): void {
  msg(`${who} should have priority ${expected}.  Actual priority: ${thread.getPriority()}.`);
}

/** The line that `report` prints when all is well. */
export const has = (who: string, priority: number): string =>
  `${who} should have priority ${priority}.  Actual priority: ${priority}.`;

/** Takes a lock and gives it back, with a line after each. */
export function* borrow({ msg }: TestApi, lock: Lock, gotIt: string, done: string): Task {
  yield* lock.acquire();
  msg(gotIt);
  yield* lock.release();
  msg(done);
}

function createAcquirer(api: TestApi, name: string, priority: number, lock: Lock): Task<unknown> {
  return api.thread.create(name, () => borrow(api, lock, `${name}: got the lock`, `${name}: done`), { priority });
}

/** A thread named after the lock that it wants. */
function createNamesake(api: TestApi, lock: Lock, priority: number): Task<unknown> {
  const { name } = lock;
  const body = (): Task => borrow(api, lock, `Thread ${name} acquired lock ${name}.`, `Thread ${name} finished.`);
  return api.thread.create(name, body, { priority });
}

function* holdTwoLocks({ sync }: TestApi): Task<[Lock, Lock]> {
  const locks: [Lock, Lock] = [sync.lock('a'), sync.lock('b')];
  for (const lock of locks) yield* lock.acquire();
  return locks;
}

export const one = consoleTest(
  {
    name: 'priority-donate-one',
    points: 3,
    about: 'The holder of a lock must have the priority of its highest waiter, who gets the lock first.',
  },
  function* (api) {
    const lock = api.sync.lock('shared');
    yield* lock.acquire();
    yield* createAcquirer(api, 'acquire1', 32, lock);
    report(api, 'This thread', 32);
    yield* createAcquirer(api, 'acquire2', 33, lock);
    report(api, 'This thread', 33);
    yield* lock.release();
    api.msg('acquire2, acquire1 must already have finished, in that order.');
    api.msg('This should be the last line before finishing this test.');
  },
  exactly([
    has('This thread', 32),
    has('This thread', 33),
    'acquire2: got the lock',
    'acquire2: done',
    'acquire1: got the lock',
    'acquire1: done',
    'acquire2, acquire1 must already have finished, in that order.',
    'This should be the last line before finishing this test.',
  ]),
);

export const multiple = consoleTest(
  {
    name: 'priority-donate-multiple',
    points: 3,
    about: 'A thread that holds two locks must lose only the donation of the one that it releases.',
  },
  function* (api) {
    const [a, b] = yield* holdTwoLocks(api);
    yield* createNamesake(api, a, 32);
    report(api, 'Main thread', 32);
    yield* createNamesake(api, b, 33);
    report(api, 'Main thread', 33);
    yield* b.release();
    api.msg('Thread b should have just finished.');
    report(api, 'Main thread', 32);
    yield* a.release();
    api.msg('Thread a should have just finished.');
    report(api, 'Main thread', 31);
  },
  exactly([
    has('Main thread', 32),
    has('Main thread', 33),
    'Thread b acquired lock b.',
    'Thread b finished.',
    'Thread b should have just finished.',
    has('Main thread', 32),
    'Thread a acquired lock a.',
    'Thread a finished.',
    'Thread a should have just finished.',
    has('Main thread', 31),
  ]),
);

export const multiple2 = consoleTest(
  {
    name: 'priority-donate-multiple2',
    points: 3,
    about: 'A thread that releases one of two locks must keep the higher donation of the other.',
  },
  function* (api) {
    function* bystander(): Task {
      api.msg('Thread c finished.');
    }
    const [a, b] = yield* holdTwoLocks(api);
    yield* createNamesake(api, a, 34);
    report(api, 'Main thread', 34);
    yield* api.thread.create('c', bystander, { priority: 32 });
    yield* createNamesake(api, b, 36);
    report(api, 'Main thread', 36);
    yield* a.release();
    report(api, 'Main thread', 36);
    yield* b.release();
    api.msg('Threads b, a, c should have just finished, in that order.');
    report(api, 'Main thread', 31);
  },
  exactly([
    has('Main thread', 34),
    has('Main thread', 36),
    has('Main thread', 36),
    'Thread b acquired lock b.',
    'Thread b finished.',
    'Thread a acquired lock a.',
    'Thread a finished.',
    'Thread c finished.',
    'Threads b, a, c should have just finished, in that order.',
    has('Main thread', 31),
  ]),
);

export const lower = consoleTest(
  {
    name: 'priority-donate-lower',
    points: 3,
    about: 'A thread that lowers its own priority must keep a donation until it releases the lock.',
  },
  function* (api) {
    const lock = api.sync.lock('shared');
    yield* lock.acquire();
    yield* createAcquirer(api, 'acquire', 41, lock);
    report(api, 'Main thread', 41);
    api.msg('Lowering base priority...');
    yield* api.thread.setPriority(21);
    report(api, 'Main thread', 41);
    yield* lock.release();
    api.msg('acquire must already have finished.');
    report(api, 'Main thread', 21);
  },
  exactly([
    has('Main thread', 41),
    'Lowering base priority...',
    has('Main thread', 41),
    'acquire: got the lock',
    'acquire: done',
    'acquire must already have finished.',
    has('Main thread', 21),
  ]),
);
