import { expect, test } from 'vitest';
import { bootOn, build, busyProgram, computes, inTurn, run, scripts, switchesOf } from './support.js';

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
  for (const later of ['r2-1-aaaaa', 'r10']) {
    expect(() => build.boot([], { replay: later })).toThrow('from another release');
  }
  expect(() => run(pair, { replay: 'r1-zz.zz-aaaaa' })).toThrow('does not fit this run');
  for (const bad of ['', 'r1-', 'r1-3', 'r1-3-abc', '75', 75, ['r1'], 'xr1', 'r2x', 'xr2']) {
    expect(() => build.boot([], { replay: bad })).toThrow('is no replay token');
  }
});

test('a sleep of no time is one place, and a CPU that spins has none', () => {
  const places = (kernel, program) => offersIn(kernel, program).map(({ place }) => place);
  function* naps({ thread, timer }) {
    yield* thread.create('child', function* () {});
    yield* timer.sleep(0);
  }
  expect(places(build.boot([], { replay: 'r1' }), naps)).not.toContain('main before timer.sleep()');

  function* contends({ thread, sync, cpu }) {
    const lock = sync.spinlock();
    yield* lock.acquire();
    yield* thread.create('spinner', () => lock.acquire());
    yield* cpu.compute(5);
  }
  expect(places(bootOn(2, undefined, { replay: 'r1' }), contends)).not.toContain('spinner in spinlock.acquire()');
});

test('the points of threads that spin and are preempted on two CPUs never change, since users keep tokens', () => {
  const spins = (k) => k.cpu.spin();
  const program = scripts({ a: inTurn(spins, spins), b: inTurn(computes(4.5), spins), c: inTurn(spins, computes(1)) });
  const boot = (replay) => bootOn(2, undefined, { replay });
  const [{ replay }] = offersIn(boot('r1'), program);
  expect(offersIn(boot(replay), program).map((offer) => `${offer.replay} ${offer.preemptions} ${offer.place}`))
    .toMatchInlineSnapshot(`
    [
      "r1-0.0-tzpfy 2 b before its first statement",
      "r1-0.1-sk069 2 b before cpu.compute()",
      "r1-0.2-majcj 2 c before its first statement",
      "r1-0.3-j0ano 2 c before cpu.spin()",
      "r1-0.4-9xmq7 2 a before its first statement",
      "r1-0.5-126je 2 a before cpu.spin()",
      "r1-0.6-xcpnn 2 c in cpu.spin()",
      "r1-0.7-b71c4 2 c after cpu.spin()",
      "r1-0.8-ufbg2 2 c before cpu.compute()",
      "r1-0.9-6ssdi 2 a in cpu.spin()",
      "r1-0.a-dihxu 2 a after cpu.spin()",
      "r1-0.b-8gkal 2 a before cpu.spin()",
      "r1-0.c-nen3e 2 c in cpu.compute()",
      "r1-0.d-0uxqr 2 c as it returns, after cpu.compute()",
      "r1-0.e-hu6ym 2 a in cpu.spin()",
      "r1-0.f-aei7t 2 a after cpu.spin()",
      "r1-0.g-c6i0s 2 a as it returns, after cpu.spin()",
    ]
  `);
});
