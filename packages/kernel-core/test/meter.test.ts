import { expect, test } from 'vitest';
import { Meter } from '../src/index.js';
import { bootOn, build, jobs } from './support.js';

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
