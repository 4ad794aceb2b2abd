import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { expect, test } from 'vitest';
import { explore } from '../src/index.js';

const build = defineKernel({ schedulers: [priority()] });
const runs = 200;

const threads = (make) => ({
  arrivals: (api) => Object.entries(make(api)).map(([name, body]) => ({ name, body })),
});

function* nest(outer, inner) {
  yield* outer.acquire();
  yield* inner.acquire();
  yield* inner.release();
  yield* outer.release();
}

const crossedLocks = threads(({ sync }) => {
  const [a, b] = [sync.lock('a'), sync.lock('b')];
  return { one: () => nest(a, b), two: () => nest(b, a), bystander: () => nest(a, sync.lock('c')) };
});

function assert(condition, message) {
  if (!condition) throw new Error(message);
}

test('a finding is the simplest of its cause, and replays', async () => {
  const { findings, report } = await explore(build, crossedLocks, { runs });
  const failing = Array.from({ length: runs }, (_, seed) => {
    let switches = 0;
    const kernel = build.boot([`-jitter=${seed}`]).on('switch', () => switches++);
    return kernel.run(crossedLocks).outcome === 'deadlock' ? [{ seed, switches }] : [];
  }).flat();
  const [simplest] = failing.toSorted((a, b) => a.switches - b.switches);
  expect(findings).toMatchObject([{ count: failing.length, flags: [`-jitter=${simplest.seed}`] }]);
  expect(build.boot(findings[0].flags).run(crossedLocks)).toEqual(findings[0].result);
  expect(findings[0].places.preemptions[0]).toMatch(/"(one|two)" .* lock\.acquire\(\), at .*explore\.test\.ts:\d+/);
  expect(findings[0].shortest).toMatchObject({ kind: 'deadlock', places: { preemptions: { length: 1 } } });
  expect(report).toMatch(/^With -jitter=\d+:\n.*DEADLOCK/s);
});

test('checks that share an assert are told apart, and the threads that fail one check are not', async () => {
  const program = threads(({ cpu, thread }) => {
    let [inFirst, inSecond] = [0, 0];
    function* body() {
      assert(inFirst++ === 0, `first, in ${thread.current().name}`);
      yield* cpu.compute(0.1);
      inFirst--;
      assert(inSecond++ === 0, `second, in ${thread.current().name}`);
      yield* cpu.compute(0.1);
      inSecond--;
    }
    return { a: body, b: body, c: body };
  });
  const { findings } = await explore(build, program, { runs });
  expect(findings.map(({ result }) => result.message.split(',')[0]).sort()).toEqual(['first', 'second']);
});

test('split ranges of seeds add up to the whole', async () => {
  const count = async (options) => (await explore(build, crossedLocks, options)).findings[0].count;
  expect((await count({ runs: 100 })) + (await count({ runs: 100, firstSeed: 100 }))).toBe(await count({ runs: 200 }));
});

test('schedules are counted by order, not by time', async () => {
  const alone = await explore(build, ({ cpu }) => cpu.compute(10), { runs: 20 });
  expect(alone).toMatchObject({ runs: 20, schedules: 1, cutOff: 0, repeatable: true, findings: [], report: '' });
});

test('a run that never ends is a finding, with a time limit that replays it', async () => {
  const program = threads(({ cpu }) => {
    let phase = 0;
    return {
      *setter() {
        phase = 1;
        yield* cpu.compute(0.1);
        phase = 2;
      },
      *poller() {
        if (phase === 1) for (;;) yield* cpu.spin();
      },
    };
  });
  const { findings } = await explore(build, program, { runs: 20 });
  expect(findings).toMatchObject([{ result: { outcome: 'timeout' }, timeLimit: expect.any(Number) }]);
  expect((await explore(build, program, { runs: 20, timeLimit: 5 })).findings).toMatchObject([{ timeLimit: 5 }]);
});

test('a program that is meant to go on is only cut off by the time limit', async () => {
  function* forever({ timer }) {
    for (;;) yield* timer.sleep(5);
  }
  expect(await explore(build, forever, { runs: 5, timeLimit: 1 })).toMatchObject({ cutOff: 5, findings: [] });
});

test('a failure of the plain run alone is reported', async () => {
  function* program({ thread, timer }) {
    yield* thread.yield();
    assert(timer.now() > 0, 'too fast');
  }
  expect((await explore(build, program, { runs: 5 })).findings).toMatchObject([{ count: 0, flags: [] }]);
});

test('state that outlives a run is noticed, and load() avoids it', async () => {
  const make = () => {
    let boots = 0;
    return function* ({ print }) {
      print(`boot ${++boots}`);
    };
  };
  expect(await explore(build, make(), { runs: 3 })).toMatchObject({ report: expect.stringContaining('{ load }') });
  expect(await explore(build, { load: make }, { runs: 3 })).toMatchObject({ repeatable: true, report: '' });
});

test('a failure of every run but the first is not repeatable', async () => {
  let boots = 0;
  function* program() {
    assert(boots++ === 0, 'stale');
  }
  expect(await explore(build, program, { runs: 3 })).toMatchObject({ repeatable: false });
});

test('load() may bring a kernel, for devices that are new each time', async () => {
  function load() {
    const bell = { name: 'bell', line: 5, attach: () => 'port' };
    function* program({ port }) {
      assert(port(bell) === 'port', 'no port');
    }
    return { program, build: defineKernel({ schedulers: [priority()], devices: [bell] }) };
  }
  expect(await explore(build, { load }, { runs: 3 })).toMatchObject({ report: '' });
});

test("the kernel's warnings are listed once", async () => {
  const program = ({ thread }) => thread.create('a', function* () {}, { priorty: 3 });
  expect((await explore(build, program, { runs: 3 })).warnings).toEqual([expect.stringContaining('priorty')]);
});

test.each([
  [{ runs: 0 }, 'runs'],
  [{ bound: 1.5 }, 'bound'],
  [{ bound: 1, firstSeed: 3 }, 'no firstSeed'],
  [{ firstSeed: -1 }, 'firstSeed'],
  [{ firstSeed: 2 ** 32 - 1, runs: 2 }, 'last seed'],
  [{ flags: ['-jitter=1'] }, 'use firstSeed'],
  [{ flags: ['-mlfqs'] }, 'unknown scheduler'],
])('%j is refused', async (options, message) => {
  await expect(explore(build, crossedLocks, options)).rejects.toThrow(message);
});
