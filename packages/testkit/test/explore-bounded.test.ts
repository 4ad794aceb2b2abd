import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { explore } from '../src/index.js';

const on = (cpus) => defineKernel({ schedulers: [priority()], cpus });
const build = on(1);

function assert(condition, message) {
  if (!condition) throw new Error(message);
}

/** Threads that write their names `marks` times, with a call between. Each finished run adds its word to `words`. */
const writers = (names, marks, words = new Set(), options = () => ({})) => ({
  arrivals({ cpu }) {
    let word = '';
    function* body(name) {
      for (let mark = 0; mark < marks; mark++) {
        if (mark > 0) yield* cpu.compute(0);
        word += name;
        if (word.length === names.length * marks) words.add(word);
      }
    }
    return [...names].map((name) => ({ name, body: () => body(name), ...options(name) }));
  },
});

describe('the count of schedules', () => {
  /** Round robin on paper. Before each of its steps, the first thread may go to the back of the queue. */
  function count([steps, ...others], preemptions) {
    if (others.length === 0) return 1;
    const goingOn = count(steps > 1 ? [steps - 1, ...others] : others, preemptions);
    return goingOn + (preemptions > 0 ? count([...others, steps], preemptions - 1) : 0);
  }

  // A thread with two marks has three steps: a mark, a mark, and its exit.
  test.each([0, 1, 2, 3, 4])('is that of round robin on paper, at bound %d', async (bound) => {
    for (const names of ['ab', 'abc']) {
      const schedules = count(Array(names.length).fill(3), bound);
      expect(await explore(build, writers(names, 2), { bound })).toMatchObject({ schedules, complete: true });
    }
  });

  test('is 1 + 3 + 3 × 3 for two such threads at bound 2', async () => {
    expect((await explore(build, writers('ab', 2), { bound: 2 })).schedules).toBe(13);
  });

  test('is 1 if priorities leave no choice', async () => {
    const ranked = writers('ab', 3, undefined, (name) => ({ priority: name === 'a' ? 40 : 20 }));
    expect(await explore(build, ranked, { bound: 3 })).toMatchObject({ schedules: 1, complete: true });
  });
});

test.each([1, 2])(
  'on %d CPUs, enough preemptions give all 20 ways to merge two threads of three marks',
  async (cpus) => {
    const words = new Set();
    await explore(on(cpus), writers('ab', 3, words), { bound: 5 });
    expect(words.size).toBe(20);
  },
);

test('one preemption gives only the merges that need one', async () => {
  const words = new Set();
  await explore(build, writers('ab', 3, words), { bound: 1 });
  expect([...words].sort()).toEqual(['aaabbb', 'aabbba', 'abbbaa', 'bbbaaa']);
});

test('a search that runs out says how far it got', async () => {
  const within = (runs) => explore(build, writers('ab', 2), { bound: 2, runs });
  expect(await within(3)).toMatchObject({ runs: 3, complete: false, bounded: { covered: 0 } });
  expect(await within(12)).toMatchObject({ runs: 12, complete: false, bounded: { covered: 1 } });
  expect(await within(13)).toMatchObject({ runs: 13, complete: true, bounded: { covered: 2 } });
});

test('a program that does not repeat is never searched completely', async () => {
  let boots = 0;
  const program = { arrivals: (api) => writers(`a${boots++ % 3}`, 2).arrivals(api) };
  expect(await explore(build, program, { bound: 2 })).toMatchObject({ complete: false, repeatable: false });
});

test.each([1, 2])('on %d CPUs, a loop that polls in no time lets the thread that it waits for run', async (cpus) => {
  function* main({ thread, cpu }) {
    let isSet = false;
    yield* thread.create('setter', function* () {
      yield* cpu.compute(0);
      isSet = true;
    });
    while (!isSet) yield* cpu.compute(0);
  }
  expect((await explore(on(cpus), main, { bound: 1, runs: 8 })).report).toBe('');
});

function* joinAll({ thread }, bodies) {
  const threads = [];
  for (const [name, body] of Object.entries(bodies)) threads.push(yield* thread.create(name, body));
  for (const each of threads) yield* thread.join(each);
}

function* outlive({ thread, timer }, bodies) {
  for (const [name, body] of Object.entries(bodies)) yield* thread.create(name, body);
  yield* timer.sleep(2000);
}

function* holding(lock, action) {
  yield* lock.acquire();
  yield* action();
  yield* lock.release();
}

// Each takes whether it is mended.
const bugs = {
  'a first statement that comes late': {
    kind: 'panic',
    preemptions: 1,
    *main(api, isMended) {
      const ready = api.sync.semaphore(0);
      let table;
      yield* joinAll(api, {
        *builder() {
          table = [];
          yield* ready.up();
        },
        *user() {
          if (isMended) yield* ready.down();
          assert(table, 'no table');
        },
      });
    },
  },
  'a ring of three that main outlives': {
    kind: 'deadlock',
    preemptions: 2,
    *main(api, isMended) {
      const [a, b, c] = ['a', 'b', 'c'].map((name) => api.sync.lock(name));
      const work = api.sync.semaphore(0);
      const nest = (outer, inner) => () => holding(outer, () => holding(inner, () => api.cpu.compute(0)));
      yield* outlive(api, {
        x: nest(a, b),
        y: nest(b, c),
        z: isMended ? nest(a, c) : nest(c, a),
        idler: () => work.down(),
      });
    },
  },
  'a value that changes and changes back': {
    kind: 'panic',
    preemptions: 3,
    *main(api, isMended) {
      const lock = api.sync.lock();
      let value = 0;
      function* read() {
        const first = value;
        yield* api.cpu.compute(0);
        const second = value;
        yield* api.cpu.compute(0);
        assert(first === second || first !== value || first === 1, 'there and back');
      }
      function* flip() {
        value = 1;
        yield* api.cpu.compute(0);
        value = 0;
      }
      const guarded = (body) => () => (isMended ? holding(lock, body) : body());
      yield* joinAll(api, { reader: guarded(read), flipper: guarded(flip) });
    },
  },
  'a handler between a read and a write': {
    kind: 'panic',
    preemptions: 1,
    *main({ intr, cpu, timer }, isMended) {
      let count = 0;
      intr.after(3, () => count++);
      if (isMended) yield* intr.disable();
      const seen = count;
      yield* cpu.compute(0);
      count = seen + 1;
      yield* intr.enable();
      yield* timer.sleep(10);
      assert(count === 2, 'lost');
    },
  },
  'a sleeper of higher priority': {
    kind: 'panic',
    preemptions: 1,
    *main({ thread, timer, sync, cpu }, isMended) {
      const lock = sync.lock();
      let isHalfDone = false;
      function* audit() {
        yield* timer.sleep(10);
        if (isMended) yield* lock.acquire();
        assert(!isHalfDone, 'half done');
        if (isMended) yield* lock.release();
      }
      yield* thread.create('auditor', audit, { priority: 50 });
      yield* holding(lock, function* () {
        isHalfDone = true;
        yield* cpu.compute(0);
        isHalfDone = false;
      });
    },
  },
  "Peterson's lock with its two writes exchanged": {
    kind: 'panic',
    preemptions: 2,
    *main(api, isMended) {
      const wants = [false, false];
      let [turn, inside] = [0, 0];
      function* enter(me) {
        const writes = [() => (turn = 1 - me), () => (wants[me] = true)];
        for (const write of isMended ? writes.reverse() : writes) {
          write();
          yield* api.cpu.compute(0);
        }
        while (wants[1 - me] && turn !== me) yield* api.thread.yield();
        assert(++inside === 1, 'both inside');
        yield* api.cpu.compute(0);
        inside--;
        wants[me] = false;
      }
      yield* joinAll(api, { zero: () => enter(0), one: () => enter(1) });
    },
  },
  'interrupts off on two CPUs': {
    kind: 'panic',
    preemptions: 1,
    cpus: 2,
    *main(api, isMended) {
      const lock = api.sync.spinlock();
      let count = 0;
      function* add() {
        yield* isMended ? lock.acquire() : api.intr.disable();
        const seen = count;
        yield* api.cpu.compute(0);
        count = seen + 1;
        yield* isMended ? lock.release() : api.intr.enable();
      }
      yield* joinAll(api, { a: add, b: add });
      assert(count === 2, 'lost');
    },
  },
  'a permit that is not given back': {
    kind: 'starvation',
    preemptions: 1,
    timeLimit: 1,
    *main({ thread, sync, timer, cpu }, isMended) {
      const permit = sync.semaphore(1, 'permit');
      let isBusy = false;
      yield* thread.create('logger', function* () {
        for (;;) {
          yield* timer.sleep(15);
          yield* permit.down();
          if (isMended || !isBusy) yield* permit.up();
        }
      });
      for (;;) {
        isBusy = true;
        yield* cpu.compute(0);
        isBusy = false;
        yield* timer.sleep(20);
      }
    },
  },
};

describe.each(Object.entries(bugs))(
  '%s',
  { timeout: 120_000 },
  (_, { kind, preemptions, cpus = 1, timeLimit, main }) => {
    const [faulty, mended] = [false, true].map((isMended) => (api) => main(api, isMended));

    test(`needs ${preemptions} preemptions, and its token replays it`, async () => {
      const search = (bound) => explore(on(cpus), faulty, { bound, timeLimit });
      expect(await search(preemptions - 1)).toMatchObject({ complete: true, findings: [] });
      const { findings } = await search(3);
      expect(findings).toMatchObject([{ kind, places: { preemptions: { length: preemptions } } }]);
      const [{ replay, result }] = findings;
      const again = on(cpus).boot([], { replay, timeLimit }).run(faulty);
      expect([again.printed, again.stats, again.deadlocked]).toEqual([result.printed, result.stats, result.deadlocked]);
      expect(again.report.split('\n')[0]).toBe(result.report.split('\n')[0]);
    });

    test('is not found in its mended twin', async () => {
      expect((await explore(on(cpus), mended, { bound: 3, runs: 1500, timeLimit })).report).toBe('');
      expect((await explore(on(cpus), mended, { runs: 150, timeLimit })).report).toBe('');
    });
  },
);

describe('a wait for a semaphore with a lock held, which main outlives', () => {
  const buffer = (isMended) =>
    function* main({ thread, timer, sync }) {
      const [mutex, full, empty] = [sync.semaphore(1, 'mutex'), sync.semaphore(0, 'full'), sync.semaphore(1, 'empty')];
      function* pass(order, to) {
        for (const each of order) yield* each.down();
        yield* mutex.up();
        yield* to.up();
      }
      yield* thread.create('producer', function* () {
        for (let item = 0; item < 3; item++) yield* pass(isMended ? [empty, mutex] : [mutex, empty], full);
      });
      yield* thread.create('consumer', function* () {
        for (;;) yield* pass([full, mutex], empty);
      });
      yield* timer.sleep(200);
    };

  test('is a deadlock if it shuts out the one thread that ups it', async () => {
    const { findings } = await explore(on(1), buffer(false), { bound: 2 });
    expect(findings).toMatchObject([{ kind: 'deadlock' }]);
    expect(findings[0].report).toContain('semaphore "mutex", held by "producer"');
    expect(findings[0].report).not.toContain('"empty", held');
    expect(await explore(on(1), buffer(true), { bound: 2 })).toMatchObject({ complete: true, findings: [] });
  });

  test('is none in a pool whose workers take turns to wait for work, and add some', async () => {
    function* main({ thread, timer, sync }) {
      const [turn, work] = [sync.lock('turn'), sync.semaphore(0, 'work')];
      let more = 1;
      function* worker() {
        for (;;) {
          yield* turn.acquire();
          yield* work.down();
          yield* turn.release();
          if (more-- > 0) yield* work.up();
        }
      }
      for (const name of ['a', 'b']) yield* thread.create(name, worker);
      yield* work.up();
      yield* timer.sleep(200);
    }
    expect(await explore(on(1), main, { bound: 2 })).toMatchObject({ complete: true, findings: [] });
  });
});

test('without a bound, the search finds what no seed can', async () => {
  function* main(api) {
    let isSet = false;
    yield* joinAll(api, {
      setter: () => ((isSet = true), api.cpu.compute(0)),
      user: () => (assert(isSet, 'unset'), []),
    });
  }
  const { findings, complete, report } = await explore(build, main, { runs: 30 });
  expect(findings).toMatchObject([{ count: 0, flags: [], replay: expect.stringMatching(/^r1-/) }]);
  expect([complete, report]).toEqual([false, expect.stringMatching(/^With { replay: 'r1-/)]);
});

test('a finding names the line of each preemption and of each wait', async () => {
  function* main(api) {
    const [a, b] = [api.sync.lock('a'), api.sync.lock('b')];
    function* nest(outer, inner) {
      yield* outer.acquire();
      yield* inner.acquire();
      yield* inner.release();
      yield* outer.release();
    }
    yield* outlive(api, { one: () => nest(a, b), two: () => nest(b, a) });
  }
  const source = readFileSync(import.meta.filename, 'utf8').split('\n');
  const quoted = (place) => place.replace(/, at .*:(\d+):\d+$/, (_, line) => `: ${source[line - 1].trim()}`);
  const { findings, warnings } = await explore(build, main, { bound: 1 });
  const { preemptions, stuck } = findings[0].places;
  expect([...preemptions, ...stuck].map(quoted)).toEqual([
    'tick 0: "one" after lock.acquire(): yield* outer.acquire();',
    'since tick 4: "one" in lock.acquire(): yield* inner.acquire();',
    'since tick 4: "two" in lock.acquire(): yield* inner.acquire();',
  ]);
  expect(warnings).toBeUndefined();
});

describe('no thread starves', { timeout: 120_000 }, () => {
  const programs = {
    *'if another worker has taken the one long job'({ thread, sync, timer }) {
      const jobs = sync.semaphore(0);
      function* work() {
        yield* jobs.down();
        for (;;) yield* timer.sleep(10);
      }
      for (const name of ['a', 'b']) yield* thread.create(name, work);
      yield* jobs.up();
      yield* sync.semaphore(0).down();
    },
    *'if jitter only makes its server slow'({ thread, sync, timer, cpu }) {
      const reply = sync.semaphore(0);
      yield* thread.create('client', function* () {
        for (;;) yield* reply.down();
      });
      for (;;) {
        for (let call = 0; call < 200; call++) yield* cpu.compute(0);
        yield* reply.up();
        yield* timer.sleep(10);
      }
    },
    *'if its work is done'({ thread, sync, timer }) {
      const jobs = sync.semaphore(0);
      yield* thread.create('worker', function* () {
        for (;;) yield* jobs.down();
      });
      for (let round = 0; ; round++) {
        yield* timer.sleep(13);
        if (round < 4) yield* jobs.up();
      }
    },
  };
  test.each(Object.keys(programs))('%s', async (name) => {
    expect(await explore(build, programs[name], { runs: 100, timeLimit: 1 })).toMatchObject({
      report: '',
      cutOff: 100,
    });
  });
});
