import { describe, expect, test } from 'vitest';
import { bootOn, build, busyProgram, run, switchesOf } from './support.js';

function offersIn(kernel, program) {
  const offers = [];
  kernel.on('preemptible', ({ thread, replay, preemptions }) =>
    offers.push({
      replay,
      preemptions,
      place: `${thread.name} ${kernel.placeOf(thread).replace(/, (created )?at .*/, '')}`,
    }),
  );
  kernel.run(program);
  return offers;
}

function* pair({ thread, cpu, intr, print }) {
  const child = yield* thread.create('child', function* () {
    print('child');
  });
  yield* cpu.compute(0);
  yield* intr.disable();
  print('main');
  yield* intr.enable();
  yield* thread.join(child);
}

test.each([1, 2, 3])('the token without preemptions gives the plain run on %d CPUs', (cpus) => {
  expect(switchesOf(bootOn(cpus, undefined, { replay: 'r1' }), busyProgram)).toEqual(
    switchesOf(bootOn(cpus), busyProgram),
  );
});

test('a thread can be preempted on each side of a call, if interrupts are on and another could run', () => {
  expect(offersIn(build.boot([], { replay: 'r1' }), pair).map(({ place }) => place)).toEqual([
    'main after thread.create()',
    'main in cpu.compute()',
    'main before intr.disable()',
    'main after intr.enable()',
    'main before thread.join()',
  ]);
});

test('with two CPUs, also while interrupts are off', () => {
  const places = offersIn(bootOn(2, undefined, { replay: 'r1' }), pair).map(({ place }) => place);
  expect(places).toContain('main after intr.disable()');
});

test('an offered token holds the thread to the end of its slice', () => {
  const [{ replay }] = offersIn(build.boot([], { replay: 'r1' }), pair);
  // Users keep tokens, so this one may never change.
  expect(replay).toMatchInlineSnapshot(`"r1-0-jqzxd"`);
  expect(switchesOf(build.boot([], { replay }), pair)).toEqual(['0 main (idle)', '4 child (slice)', '4 main (exited)']);
  expect(offersIn(build.boot([], { replay }), pair)[0]).toMatchObject({
    place: 'child before its first statement',
    preemptions: 2,
  });
});

test('on two CPUs it holds the thread only until the other CPU is at rest', () => {
  const [{ replay }] = offersIn(bootOn(2, undefined, { replay: 'r1' }), pair);
  expect(bootOn(2, undefined, { replay }).run(pair)).toMatchObject({ printed: ['child', 'main'], stats: { time: 0 } });
});

test.each([1, 2])('on %d CPUs a replay is the same in single steps', (cpus) => {
  const boot = (replay) => bootOn(cpus, undefined, { replay });
  for (const { replay } of offersIn(boot('r1'), busyProgram)) {
    const stepped = boot(replay);
    for (stepped.start(busyProgram); !stepped.step(););
    expect(stepped.result).toEqual(boot(replay).run(busyProgram));
  }
});

test('a hold that the scheduler never ends is futile', () => {
  const boot = (replay) => bootOn(1, () => ({ slice: () => Infinity }), { replay });
  const holds = [];
  const { printed } = boot(offersIn(boot('r1'), pair)[0].replay)
    .on('held', ({ isFutile }) => holds.push(isFutile))
    .run(pair);
  expect([holds, printed]).toEqual([[true], ['main', 'child']]);
});

test('a token is refused if it does not fit', () => {
  const { replay } = offersIn(build.boot([], { replay: 'r1' }), pair).at(-1);
  expect(() => run(busyProgram, { replay })).toThrow(/does not fit this run: its threads made other calls/);
  expect(() => run(function* () {}, { replay })).toThrow(/ended before its last preemption/);
  expect(() => build.boot(['-jitter=1'], { replay })).toThrow('leave out -jitter');
  expect(() => build.boot([], { replay: 'r2-1-aaaaa' })).toThrow('from another release');
  for (const bad of ['', 'r1-', 'r1-3', 'r1-3-abc', '75', 75]) {
    expect(() => build.boot([], { replay: bad })).toThrow('is no replay token');
  }
});

const outlived = (bodies) =>
  run(function* (api) {
    for (const [name, body] of Object.entries(bodies(api))) yield* api.thread.create(name, body);
    yield* api.timer.sleep(50);
  });

test('a cycle of waiters that main outlives is reported', () => {
  const result = outlived(({ sync, thread }) => {
    const [a, b] = [sync.lock('a'), sync.lock('b')];
    function* nest(outer, inner) {
      yield* outer.acquire();
      yield* thread.yield();
      yield* inner.acquire();
    }
    return { one: () => nest(a, b), two: () => nest(b, a), behind: () => a.acquire() };
  });
  expect(result).toMatchObject({
    outcome: 'finished',
    deadlocked: [{ name: 'one' }, { name: 'two' }],
    warnings: [expect.stringContaining('"one" waits for lock "b", held by "two"; "two" waits for lock "a"')],
  });
});

test('so is a wait for a lock whose holder has exited, but not a wait for work', () => {
  const { deadlocked } = outlived(({ sync }) => {
    const [lock, work] = [sync.lock(), sync.semaphore(0)];
    return { leaver: () => lock.acquire(), waiter: () => lock.acquire(), worker: () => work.down() };
  });
  expect(deadlocked).toMatchObject([{ name: 'waiter', holder: { name: 'leaver', exited: true } }]);
});

describe('semaphores that two threads take in opposite orders', () => {
  const crossing = (more) =>
    outlived((api) => {
      const [a, b] = [api.sync.semaphore(1, 'a'), api.sync.semaphore(1, 'b')];
      function* nest(outer, inner) {
        yield* outer.down();
        yield* api.timer.sleep(5);
        yield* inner.down();
      }
      return { ...more(a, api), one: () => nest(a, b), two: () => nest(b, a) };
    }).deadlocked;

  test('are a cycle if they are used as locks', () => {
    expect(crossing(() => ({}))).toMatchObject([{ holder: { name: 'two' } }, { holder: { name: 'one' } }]);
  });

  test('are none if one has served as a signal', () => {
    expect(crossing((a) => ({ taker: () => a.down(), giver: () => a.up() }))).toBeUndefined();
  });

  test('are none while a thread may yet give one', () => {
    expect(crossing((_, { timer }) => ({ sleeper: () => timer.sleep(100) }))).toBeUndefined();
  });
});
