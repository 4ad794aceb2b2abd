import { expect, test } from 'vitest';
import { Meter } from '../src/index.js';
import { bootOn, build, computes, inTurn, jobs, scripts } from './support.js';

function metered(kernel, program) {
  const meter = Meter.of(kernel);
  kernel.run(program);
  meter.catchUp();
  return meter;
}

test('a kernel has one meter', () => {
  const kernel = build.boot();
  expect(Meter.of(kernel)).toBe(Meter.of(kernel));
  expect(Meter.of(kernel)).not.toBe(Meter.of(build.boot()));
});

test("a thread's time is spent running, ready or blocked, and one that has not finished has no turnaround", () => {
  const meter = metered(build.boot(), function* ({ thread, cpu, timer }) {
    yield* thread.create('long', () => cpu.compute(99));
    yield* cpu.compute(1);
    yield* timer.sleep(2);
  });
  expect(meter.threads).toEqual([
    { name: 'main', arrival: 0, finish: 5, turnaround: 5, waiting: 2, response: 0, cpu: 1, blocked: 2 },
    { name: 'long', arrival: 0, finish: null, turnaround: null, waiting: 1, response: 1, cpu: 4, blocked: 0 },
  ]);
  expect(meter.tally('waiting')).toEqual({ total: 3, mean: 1.5, worst: 2 });
  expect(meter.tally('turnaround')).toEqual({ total: 5, mean: 5, worst: 5 });
  expect(meter.tally('missed')).toEqual({ total: 0, mean: null, worst: null });
  expect([meter.switches, meter.utilization(10)]).toEqual([2, 0.5]);
});

test('catching up in mid-run, even during a switch, changes no figure at the end', () => {
  const boot = () => bootOn(2, undefined, { switchCost: 1.5, migrationCost: 0.5 });
  const program = jobs({ a: 9, b: 7.5, c: 6 });
  const kernel = boot();
  const meter = Meter.of(kernel);
  kernel.start(program);
  while (!kernel.step(1)) meter.catchUp();
  expect(meter.threads).toEqual(metered(boot(), program).threads);
  expect(meter.tally('overhead').total).toBe(meter.tally('cpu').total - 22.5);
  expect(meter.tally('overhead').total).toBe(1.5 * meter.switches + 0.5 * meter.tally('migrations').total);
  expect(meter.tally('migrations').total).toBeGreaterThan(0);
});

test('an expected thread keeps its own arrival, and does not finish while its last I/O goes on', () => {
  const kernel = build.boot();
  const meter = Meter.of(kernel);
  const [late, early] = [meter.add('late', 1), meter.add('early', 0)];
  meter.expect([early, late]);
  meter.lastIo.set(1, 5);
  kernel.run(jobs({ early: 1, late: 2 }, { late: { at: 3 } }));
  expect(meter.threads).toMatchObject([
    { name: 'late', response: 2, turnaround: 4 },
    { name: 'early', cpu: 1, finish: null },
  ]);
});

test('migrations are counted only with several CPUs, and overhead only where there can be any', () => {
  const extras = (cpus, options) => {
    const [{ migrations, overhead }] = metered(bootOn(cpus, undefined, options), jobs({ a: 1 })).threads;
    return [migrations, overhead];
  };
  expect([extras(1), extras(1, { switchCost: 1 }), extras(2)]).toEqual([
    [undefined, undefined],
    [undefined, 0],
    [0, 0],
  ]);
});

test('a switch is a dispatch of another thread than the last on that CPU, and a migration one on another CPU', () => {
  const napper = inTurn(computes(1), (k) => k.timer.sleep(1), computes(1));
  expect(metered(bootOn(2), scripts({ a: napper, b: napper })).switches).toBe(0);
  const meter = metered(bootOn(2), jobs({ a: 5, b: 5, c: 1 }));
  expect([meter.switches, meter.threads.map(({ migrations }) => migrations)]).toEqual([3, [1, 1, 0]]);
  expect([meter.utilization(11), meter.utilization(0)]).toEqual([0.5, 0]);
});

test('a wait for a semaphore is blocked time, and the worst is the greatest', () => {
  const meter = metered(build.boot(), scripts({ a: (k) => k.sync.semaphore(0).downWithin(2.5), b: computes(1) }));
  expect([meter.timesOf(1), meter.tally('blocked').worst]).toMatchObject([{ blocked: 2.5, waiting: 0 }, 2.5]);
});

test('each stretch on a CPU is told when it ends, unless it took no time', () => {
  const kernel = bootOn(2);
  const stretches = [];
  Meter.of(kernel).onStretch = ({ name }, cpu, start, end) => stretches.push(`${name}@${cpu} ${start}-${end}`);
  kernel.run(jobs({ a: 2, b: 0, c: 0.5 }, { c: { at: 1 } }));
  expect(stretches).toEqual(['c@1 1-1.5', 'a@0 0-2']);
});

test('sums and means of fractions are exact', () => {
  const meter = metered(build.boot(), jobs({ a: 0.1, b: 0.2, c: 0.3 }));
  expect([meter.tally('cpu'), meter.utilization(3)]).toEqual([{ total: 0.6, mean: 0.2, worst: 0.3 }, 0.2]);
});

test('a thread that another creates is not taken for an expected arrival, and a last I/O of 0 is none', () => {
  const kernel = build.boot();
  const meter = Meter.of(kernel);
  meter.expect([meter.add('first', 0), meter.add('second', 2)]);
  meter.lastIo.set(1, 0);
  kernel.run(scripts({ first: (k) => k.thread.create('child', () => []), second: computes(1) }, { second: { at: 2 } }));
  expect(meter.threads.map(({ name, finish }) => `${name} ${finish}`)).toEqual(['first 0', 'second 3', 'child 0']);
});

test('a thread that is preempted waits, and one that is left when the run ends is counted up to then', () => {
  const meter = metered(build.boot([], { timeLimit: 0.1 }), jobs({ a: 99, b: 99 }));
  expect(meter.threads).toMatchObject([
    { cpu: 6, waiting: 4, blocked: 0 },
    { cpu: 4, waiting: 6, blocked: 0 },
  ]);
});

test('efficiency is the use of all CPUs, less the overhead', () => {
  const meter = metered(bootOn(2, undefined, { switchCost: 1 }), jobs({ a: 1, b: 3, c: 1 }));
  expect([meter.utilization(4), meter.efficiency(4), meter.efficiency(0)]).toEqual([6 / 8, 5 / 8, 0]);
});
