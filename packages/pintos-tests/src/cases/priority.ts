import { PRI_MIN, type Task } from '@pintos-ts/kernel-core';
import { consoleTest, range, shuffledPriorities } from '../test.js';
import { exactly } from '../verdicts.js';

export const change = consoleTest(
  {
    name: 'priority-change',
    points: 3,
    about: 'A thread that lowers its priority below that of a ready thread must give way at once.',
  },
  function* ({ thread, msg }) {
    function* second(): Task {
      msg('Thread 2 now lowering priority.');
      yield* thread.setPriority(30);
      msg('Thread 2 exiting.');
    }
    msg('Creating a high-priority thread 2.');
    yield* thread.create('thread 2', second, { priority: 32 });
    msg('Thread 2 should have just lowered its priority.');
    yield* thread.setPriority(29);
    msg('Thread 2 should have just exited.');
  },
  exactly([
    'Creating a high-priority thread 2.',
    'Thread 2 now lowering priority.',
    'Thread 2 should have just lowered its priority.',
    'Thread 2 exiting.',
    'Thread 2 should have just exited.',
  ]),
);

const FIFO_THREADS = 16;
const FIFO_ROUNDS = 16;

export const fifo = consoleTest(
  {
    name: 'priority-fifo',
    points: 3,
    about: 'Threads of equal priority that yield must take turns, in the same order every round.',
  },
  function* ({ thread, sync, msg }) {
    const lock = sync.lock('output');
    const turns: number[] = [];
    function* takeTurns(id: number): Task {
      for (let round = 0; round < FIFO_ROUNDS; round++) {
        yield* lock.acquire();
        turns.push(id);
        yield* lock.release();
        yield* thread.yield();
      }
    }
    yield* thread.setPriority(33);
    for (const id of range(FIFO_THREADS)) yield* thread.create(`${id}`, () => takeTurns(id), { priority: 32 });
    yield* thread.setPriority(31);
    for (let i = 0; i < turns.length; i += FIFO_THREADS)
      msg(`iteration: ${turns.slice(i, i + FIFO_THREADS).join(' ')}`);
  },
  (output) => {
    // The C test prints two sentences first.
    const lines = output.filter((line) => line.startsWith('iteration:'));
    // Any order will do, so long as it has every thread once and never changes.
    const first = lines[0]?.split(' ').slice(1).map(Number) ?? [];
    const isPermutation = first.length === FIFO_THREADS && range(FIFO_THREADS).every((id) => first.includes(id));
    const order = isPermutation ? first : range(FIFO_THREADS);
    return exactly(range(FIFO_ROUNDS).map(() => `iteration: ${order.join(' ')}`))(lines);
  },
);

export const preempt = consoleTest(
  {
    name: 'priority-preempt',
    points: 3,
    about: 'A new thread of higher priority must run at once, and keep the CPU even when it yields.',
  },
  function* ({ thread, msg }) {
    function* high(): Task {
      const { name } = thread.current();
      for (const i of range(5)) {
        msg(`Thread ${name} iteration ${i}`);
        yield* thread.yield();
      }
      msg(`Thread ${name} done!`);
    }
    yield* thread.create('high-priority', high, { priority: 32 });
    msg('The high-priority thread should have already completed.');
  },
  exactly([
    ...range(5).map((i) => `Thread high-priority iteration ${i}`),
    'Thread high-priority done!',
    'The high-priority thread should have already completed.',
  ]),
);

export const sema = consoleTest(
  {
    name: 'priority-sema',
    points: 3,
    about: 'A semaphore must wake its waiter of highest priority, which runs at once if it outranks the waker.',
  },
  function* ({ thread, sync, msg }) {
    const gate = sync.semaphore(0, 'gate');
    function* waiter(): Task {
      yield* gate.down();
      msg(`Thread ${thread.current().name} woke up.`);
    }
    yield* thread.setPriority(PRI_MIN);
    for (const priority of shuffledPriorities(3)) yield* thread.create(`priority ${priority}`, waiter, { priority });
    for (let i = 0; i < 10; i++) {
      yield* gate.up();
      msg('Back in main thread.');
    }
  },
  exactly(range(10).flatMap((i) => [`Thread priority ${30 - i} woke up.`, 'Back in main thread.'])),
);

export const condvar = consoleTest(
  { name: 'priority-condvar', points: 3, about: 'A signal on a condition must wake its waiter of highest priority.' },
  function* ({ thread, sync, msg }) {
    const lock = sync.lock('monitor');
    const turn = sync.condition('turn');
    function* waiter(): Task {
      const { name } = thread.current();
      msg(`Thread ${name} starting.`);
      yield* lock.acquire();
      yield* turn.wait(lock);
      msg(`Thread ${name} woke up.`);
      yield* lock.release();
    }
    yield* thread.setPriority(PRI_MIN);
    for (const priority of shuffledPriorities(7)) yield* thread.create(`priority ${priority}`, waiter, { priority });
    for (let i = 0; i < 10; i++) {
      yield* lock.acquire();
      msg('Signaling...');
      yield* turn.signal(lock);
      yield* lock.release();
    }
  },
  exactly([
    ...[23, 22, 21, 30, 29, 28, 27, 26, 25, 24].map((priority) => `Thread priority ${priority} starting.`),
    ...range(10).flatMap((i) => ['Signaling...', `Thread priority ${30 - i} woke up.`]),
  ]),
);
