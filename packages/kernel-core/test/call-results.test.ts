import { expect, test } from 'vitest';
import { build } from './support.js';

/** Makes every call that takes `yield*`, both where it has to wait and where it need not, and notes what each returns. */
function resultsOfCalls(flags) {
  const results = [];
  function* note(name, task) {
    results.push([name, yield* task]);
  }
  const { report } = build.boot(flags).run(function* ({ thread, timer, sync, cpu, intr }) {
    const [lock, condition, spinlock, semaphore] = [sync.lock(), sync.condition(), sync.spinlock(), sync.semaphore(0)];
    const main = thread.current();
    yield* note('compute', cpu.compute(3));
    yield* note('spin', cpu.spin());
    for (const name of ['sleep', 'sleepUntil', 'msleep', 'usleep', 'nsleep']) {
      for (const amount of [0, 5, 100]) yield* note(name, timer[name](amount));
    }
    yield* note('setPriority', thread.setPriority(20));
    yield* note('setNice', thread.setNice(3));
    yield* note('yield', thread.yield());
    yield* note('yieldIfOutranked', thread.yieldIfOutranked());
    yield* note('spinlock.acquire', spinlock.acquire());
    yield* note('spinlock.release', spinlock.release());

    yield* note('acquire', lock.acquire());
    const other = yield* thread.create('other', function* () {
      yield* note('acquire', lock.acquire());
      yield* note('signal', condition.signal(lock));
      yield* note('broadcast', condition.broadcast(lock));
      yield* note('release', lock.release());
      yield* timer.sleep(500);
      yield* note('up', semaphore.up());
    });
    yield* thread.yield();
    yield* note('wait', condition.wait(lock));
    yield* note('waitWithin', condition.waitWithin(lock, 2));
    yield* note('down', semaphore.down());
    yield* note('join', thread.join(other));
    yield* note('downWithin', semaphore.downWithin(2));
    yield* note('up', semaphore.up());
    yield* note('downWithin', semaphore.downWithin(2));

    yield* note('disable', intr.disable());
    intr.after(1, () => thread.unblock(main));
    yield* note('block', thread.block({ on: sync.customLock() }));
    yield* note('enable', intr.enable());
    yield* note('compute', cpu.compute(1));
  });
  expect(report).toBe('');
  return results;
}

test.each([[[]], [['-jitter=3']]])('only the calls that promise a value return one, with flags %j', (flags) => {
  expect(resultsOfCalls(flags).filter(([, value]) => value !== undefined)).toEqual([
    ['waitWithin', false],
    ['downWithin', false],
    ['downWithin', true],
    ['disable', 'on'],
    ['enable', 'off'],
  ]);
});
