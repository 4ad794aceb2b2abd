import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PackedNumbers } from '../src/record/packed.js';

const number = fc.oneof(
  fc.constantFrom(0, 127, 128, 255, 256, -1, 0.5, 2 ** 32, 2 ** 32 + 1),
  fc.double({ noNaN: true }).filter((value) => value !== 0),
);

test('packed numbers come back exactly, however often the lists have grown', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(number, number, number, number, number), { maxLength: 900, size: 'max' }), (rows) => {
      const packed = new PackedNumbers();
      for (const row of rows) packed.push(...row);
      expect([...packed.unpack()]).toEqual(rows.flat());
    }),
    { seed: 1, numRuns: 20 },
  );
});
