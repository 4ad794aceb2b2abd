import { PRI_MIN, type Lock, type Task } from '@pintos-ts/kernel-core';
import { consoleTest, range } from '../test.js';
import { exactly } from '../verdicts.js';
import { borrow, has, report } from './donate.js';

// Donation to a holder that is itself blocked.

export const nest = consoleTest(
  {
    name: 'priority-donate-nest',
    points: 3,
    about: 'A donation must pass through a holder that itself waits for a second lock.',
  },
  function* (api) {
    const { thread, sync, msg } = api;
    const [a, b] = [sync.lock('a'), sync.lock('b')];
    function* medium(): Task {
      yield* b.acquire();
      yield* a.acquire();
      report(api, 'Medium thread', 33);
      msg('Medium thread got the lock.');
      yield* a.release();
      yield* thread.yield();
      yield* b.release();
      yield* thread.yield();
      msg('High thread should have just finished.');
      msg('Middle thread finished.');
    }
    const high = (): Task => borrow(api, b, 'High thread got the lock.', 'High thread finished.');

    yield* a.acquire();
    yield* thread.create('medium', medium, { priority: 32 });
    yield* thread.yield();
    report(api, 'Low thread', 32);
    yield* thread.create('high', high, { priority: 33 });
    yield* thread.yield();
    report(api, 'Low thread', 33);
    yield* a.release();
    yield* thread.yield();
    msg('Medium thread should just have finished.');
    report(api, 'Low thread', 31);
  },
  exactly([
    has('Low thread', 32),
    has('Low thread', 33),
    has('Medium thread', 33),
    'Medium thread got the lock.',
    'High thread got the lock.',
    'High thread finished.',
    'High thread should have just finished.',
    'Middle thread finished.',
    'Medium thread should just have finished.',
    has('Low thread', 31),
  ]),
);

export const sema = consoleTest(
  {
    name: 'priority-donate-sema',
    points: 3,
    about: 'A donation to a holder that waits on a semaphore must count when the semaphore chooses whom to wake.',
  },
  function* ({ thread, sync, msg }) {
    const lock = sync.lock('shared');
    const gate = sync.semaphore(0, 'gate');
    function* low(): Task {
      yield* lock.acquire();
      msg('Thread L acquired lock.');
      yield* gate.down();
      msg('Thread L downed semaphore.');
      yield* lock.release();
      msg('Thread L finished.');
    }
    function* medium(): Task {
      yield* gate.down();
      msg('Thread M finished.');
    }
    function* high(): Task {
      yield* lock.acquire();
      msg('Thread H acquired lock.');
      yield* gate.up();
      yield* lock.release();
      msg('Thread H finished.');
    }
    yield* thread.create('low', low, { priority: 32 });
    yield* thread.create('med', medium, { priority: 34 });
    yield* thread.create('high', high, { priority: 36 });
    yield* gate.up();
    msg('Main thread finished.');
  },
  exactly([
    'Thread L acquired lock.',
    'Thread L downed semaphore.',
    'Thread H acquired lock.',
    'Thread H finished.',
    'Thread M finished.',
    'Thread L finished.',
    'Main thread finished.',
  ]),
);

const LINKS = range(7).map((i) => i + 1);

export const chain = consoleTest(
  {
    name: 'priority-donate-chain',
    points: 5,
    about: 'A donation must travel along a chain of seven locks, and be undone as each is released.',
  },
  function* (api) {
    const { thread, sync, msg } = api;
    const locks = LINKS.map((i) => sync.lock(`lock ${i - 1}`));
    const finishing = (): void => msg(`${thread.current().name} finishing with priority ${thread.getPriority()}.`);
    function* link(own: Lock | undefined, wanted: Lock): Task {
      const { name } = thread.current();
      if (own) yield* own.acquire();
      yield* wanted.acquire();
      msg(`${name} got lock`);
      yield* wanted.release();
      msg(`${name} should have priority ${3 * LINKS.length}. Actual priority: ${thread.getPriority()}`);
      if (own) yield* own.release();
      finishing();
    }
    function* interloper(): Task {
      msg(`${thread.current().name} finished.`);
    }

    const first = locks[0] as Lock;
    yield* thread.setPriority(PRI_MIN);
    yield* first.acquire();
    msg('main got lock.');
    for (const i of LINKS) {
      yield* thread.create(`thread ${i}`, () => link(locks[i], locks[i - 1] as Lock), { priority: 3 * i });
      report(api, 'main', 3 * i);
      yield* thread.create(`interloper ${i}`, interloper, { priority: 3 * i - 1 });
    }
    yield* first.release();
    finishing();
  },
  exactly([
    'main got lock.',
    ...LINKS.map((i) => has('main', 3 * i)),
    ...LINKS.flatMap((i) => [`thread ${i} got lock`, `thread ${i} should have priority 21. Actual priority: 21`]),
    ...LINKS.toReversed().flatMap((i) => [
      `thread ${i} finishing with priority ${3 * i}.`,
      `interloper ${i} finished.`,
    ]),
    'main finishing with priority 0.',
  ]),
);
