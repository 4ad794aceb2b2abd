import fc from 'fast-check';

export const tenths = (max) => fc.nat(max).map((n) => n / 10);
const simple = fc.oneof(
  fc.record({ run: tenths(70) }),
  fc.record({ io: tenths(50) }),
  fc.record({ repeat: fc.nat(2), steps: fc.shuffledSubarray([{ io: 1.5 }, { run: 0.7 }]) }),
  fc.record({ interrupt: tenths(30) }),
  fc.record({ create: fc.record({ name: fc.constant('kid'), steps: fc.shuffledSubarray([{ io: 2 }, { run: 1.1 }]) }) }),
  fc.record({ sleep: fc.nat(6) }),
  fc.record({ spin: fc.nat(3) }),
  fc.constant('yield'),
);
const section = fc
  .tuple(simple, fc.boolean())
  .map(([step, locked]) =>
    locked ? [{ acquire: 'l' }, { log: 'in' }, step, { log: 'out' }, { release: 'l' }] : [step],
  );
const thread = fc.record({
  arrival: tenths(150),
  priority: fc.nat(63),
  steps: fc.array(section, { maxLength: 5 }).map((s) => s.flat()),
});
export const workload = fc
  .array(thread, { minLength: 1, maxLength: 6 })
  .map((all) => ({ threads: all.map((t, i) => ({ name: `t${i}`, ...t })) }));
