import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as fixed from '../src/index.js';

const F = 16384n;
const int32 = fc.oneof(fc.integer(), fc.integer({ min: -70000, max: 70000 }), fc.constantFrom(-(2 ** 31), 2 ** 31 - 1));
const seeded = { seed: 1714, numRuns: 2000 };
const nearest = (x) => (x >= 0n ? x + F / 2n : x - F / 2n) / F;

test.each([
  ['fromInt', (x) => x * F],
  ['fromRatio', (x, y) => (x * F) / y],
  ['trunc', (x) => x / F],
  ['floor', (x) => x >> 14n],
  ['increment', (x) => x + F],
  ['add', (x, y) => x + y],
  ['sub', (x, y) => x - y],
  ['mul', (x, y) => (x * y) / F],
  ['div', (x, y) => (x * F) / y],
  ['addInt', (x, n) => x + n * F],
  ['subInt', (x, n) => x - n * F],
  ['mulInt', (x, n) => x * n],
  ['divInt', (x, n) => x / n],
])('%s equals 64-bit arithmetic stored in 32 bits', (name, model) => {
  fc.assert(
    fc.property(int32, int32, (x, y) => {
      fc.pre(y !== 0);
      expect(fixed[name](x, y)).toBe(Number(BigInt.asIntN(32, model(BigInt(x), BigInt(y)))));
    }),
    seeded,
  );
});

test('round goes to nearest, halves away from zero, and scales without wrapping', () => {
  fc.assert(
    fc.property(int32, fc.constantFrom(1, 100), (x, scale) => {
      expect(fixed.round(x, scale)).toBe(Number(nearest(BigInt(x) * BigInt(scale))));
    }),
    seeded,
  );
  expect([8192, -8192, 8191, -1].map((x) => fixed.round(x))).toEqual([1, -1, 0, 0]);
});

test('59/60 is 16110', () => expect(fixed.fromRatio(59, 60)).toBe(16110));

test('saturate stops at the bounds', () => {
  expect([2 ** 40, -(2 ** 40), -7].map(fixed.saturate)).toEqual([2 ** 31 - 1, -(2 ** 31), -7]);
});

test.each(['div', 'divInt', 'fromRatio'])('%s by zero throws', (name) => {
  expect(() => fixed[name](1, 0)).toThrow('division by zero');
});

test.each([1.5, NaN, 2 ** 31])('%d is refused as an integer', (n) => {
  expect(() => fixed.fromInt(n)).toThrow('32-bit integer');
  expect(() => fixed.fromRaw(n)).toThrow('32-bit integer');
});

test('format', () => {
  expect(fixed.format(fixed.fromRatio(-1, 8))).toBe('-0.13');
  expect(fixed.format(fixed.fromRaw(-1))).toBe('0.00');
  expect(fixed.format(fixed.fromRaw(1), 14)).toBe('0.00006103515625');
});
