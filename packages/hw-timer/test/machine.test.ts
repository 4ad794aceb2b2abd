import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Machine, roundTicks, ticksBetween, Time, TIMER_LINE } from '../src/index.js';

function rig() {
  const machine = new Machine();
  const seen = [];
  const bus = machine.attach({ name: 'probe', line: 5, attach: (bus) => bus });
  machine.interrupts.register(TIMER_LINE, () => seen.push(`timer ${bus.now}`));
  machine.interrupts.register(5, () => seen.push(`probe ${bus.now}`));
  return { machine, bus, seen };
}

test('devices interrupt between ticks, and after the timer on a tick', () => {
  const { machine, bus, seen } = rig();
  bus.after(2, bus.raise);
  bus.after(1.14, bus.raise);
  machine.run(2.5);
  expect(seen).toEqual(['timer 1', 'probe 1.14', 'timer 2', 'probe 2']);
  expect(bus.now).toBe(2.5);
});

test('a line keeps one interrupt while interrupts are off', () => {
  const { machine, seen } = rig();
  machine.interrupts.enabled = false;
  machine.run(3.5);
  expect(machine.interrupts.isPending(TIMER_LINE)).toBe(true);
  machine.interrupts.enabled = true;
  machine.run(0);
  expect(seen).toEqual(['timer 3.5']);
});

test('a masked line waits while the others are served', () => {
  const { machine, bus, seen } = rig();
  machine.interrupts.mask(5);
  bus.raise();
  machine.run(1);
  machine.interrupts.unmask(5);
  machine.run(0);
  expect(seen).toEqual(['timer 1', 'probe 1']);
});

test('a stopped timer and a cancelled alarm are silent', () => {
  const { machine, bus, seen } = rig();
  machine.timer.running = false;
  const cancel = bus.after(1, bus.raise);
  expect(machine.busy).toBe(true);
  cancel();
  expect(machine.busy).toBe(false);
  machine.run(3);
  expect(seen).toEqual([]);
});

test('alarms ring in time order, ties in the order of asking', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(40), { maxLength: 60, size: 'max' }), (tenths) => {
      const { machine, bus } = rig();
      const rung = [];
      tenths.forEach((delay, i) => bus.after(delay / 10, () => rung.push([bus.now, i])));
      machine.run(5);
      expect(rung).toEqual(tenths.map((delay, i) => [delay / 10, i]).sort((a, b) => a[0] - b[0]));
    }),
    { seed: 8254 },
  );
});

test('skip stops short of an alarm', () => {
  const { machine, bus, seen } = rig();
  bus.after(10, bus.raise);
  expect(machine.skip(100)).toBe(9);
  machine.run(1);
  expect(seen).toEqual(['timer 10', 'probe 10']);
});

test('a nanosecond still counts after a year', () => {
  const machine = new Machine({ frequency: 1000 });
  const year = 365 * 86400 * 1000;
  machine.skip(year);
  machine.run(1e-6);
  expect(machine.clock).toMatchObject({ ticks: year, parts: 1000 });
});

test('decimals stay clean', () => {
  expect(roundTicks(0.1 + 0.2)).toBe(0.3);
  expect(roundTicks(0.3 - 0.4)).toBe(-0.1);
  expect(roundTicks(Infinity)).toBe(Infinity);
  expect(new Time().set(900_000_000.1)).toMatchObject({ ticks: 900_000_000, parts: 100_000_000 });
});

test('a short time between two late ones stays clean', () => {
  expect([0, 12e6, 9e10].map((late) => ticksBetween(late + 0.3, late + 1.2))).toEqual([0.9, 0.9, 0.9]);
  expect([ticksBetween(12e6 + 0.3, 12e6 + 0.1), ticksBetween(0.5, Infinity)]).toEqual([-0.2, Infinity]);
});

test('a time of nine places comes back from rounding as it was, and as a Time gives it', () => {
  const property = fc.property(fc.integer({ min: -2e6, max: 2e6 }), fc.nat(999_999_999), (ticks, parts) => {
    const time = new Time().add(ticks, parts).toNumber();
    expect(roundTicks(time)).toBe(new Time().set(time).toNumber());
    if (Math.abs(time) < 1e6) expect(roundTicks(time * (1 + Number.EPSILON))).toBe(time);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('at() acts at an exact instant, and refuses one that has passed', () => {
  const { machine, seen } = rig();
  const due = new Time().add(0, 7);
  machine.at(due, () => seen.push(machine.clock.parts));
  machine.at(due, () => seen.push('cancelled'))();
  due.add(0, 1);
  machine.run(0.5);
  expect(seen).toEqual([7]);
  expect(() => machine.at(due, () => {})).toThrow('in the past');
});

test('bad settings are refused', () => {
  const { machine, bus } = rig();
  expect(() => new Machine({ frequency: 18 })).toThrow('from 19 to 1000, got 18');
  expect(() => machine.attach({ name: 'twin', line: 5, attach() {} })).toThrow(
    '"twin" wants line 5, which "probe" has',
  );
  expect(() => machine.attach({ name: 'far', line: 16, attach() {} })).toThrow('from 0 to 15');
  expect(() => machine.interrupts.register(5, () => {})).toThrow('already has a handler');
  expect(() => bus.after(-1, () => {})).toThrow('0 or more ticks');
});
