declare const brand: unique symbol;

/** A 17.14 number: a signed 32-bit integer that counts 16384ths. The brand keeps it apart from plain integers. */
export type Fixed = number & { readonly [brand]: true };

export const ZERO = 0 as Fixed;
export const ONE = 16384 as Fixed;

/** Truncates toward zero and wraps to 32 bits, as C does when it stores a wide result. */
const wrap = (raw: number): Fixed => (raw | 0) as Fixed;

function int(n: number): number {
  if ((n | 0) !== n) throw new RangeError(`expected a 32-bit integer, got ${n}`);
  return n;
}

function divisor(n: number): number {
  if (n === 0) throw new RangeError('fixed-point division by zero');
  return n;
}

/** The value whose bits are `raw`. */
export const fromRaw = (raw: number): Fixed => wrap(int(raw));
export const fromInt = (n: number): Fixed => wrap(int(n) * ONE);
export const fromRatio = (numerator: number, denominator: number): Fixed =>
  wrap((int(numerator) * ONE) / divisor(int(denominator)));

/** Stores a wide count of 16384ths, stopping at the 32-bit bounds where the other operations wrap. */
export const saturate = (raw: number): Fixed =>
  wrap(raw > 0x7fff_ffff ? 0x7fff_ffff : raw < -0x8000_0000 ? -0x8000_0000 : raw);

/** The integer toward zero. */
export const trunc = (x: Fixed): number => (x / ONE) | 0;

/** The integer toward minus infinity. */
export const floor = (x: Fixed): number => x >> 14;

/** The integer nearest to `x * scale`, halves away from zero. The product does not wrap. */
export function round(x: Fixed, scale = 1): number {
  const scaled = x * scale;
  // Adding 0 turns -0 into 0.
  return Math.trunc((scaled + (Math.sign(scaled) * ONE) / 2) / ONE) + 0;
}

export const add = (x: Fixed, y: Fixed): Fixed => wrap(x + y);
export const sub = (x: Fixed, y: Fixed): Fixed => wrap(x - y);
export const div = (x: Fixed, y: Fixed): Fixed => wrap((x * ONE) / divisor(y));

export function mul(x: Fixed, y: Fixed): Fixed {
  const product = x * y;
  if (Math.abs(product) <= Number.MAX_SAFE_INTEGER) return wrap(product / ONE);
  // Past 2^53 a product loses bits, so y is split. Both parts keep y's sign, so truncating one truncates the sum.
  return wrap(x * trunc(y) + Math.trunc((x * (y % ONE)) / ONE));
}

export const addInt = (x: Fixed, n: number): Fixed => add(x, fromInt(n));
export const subInt = (x: Fixed, n: number): Fixed => sub(x, fromInt(n));
export const mulInt = (x: Fixed, n: number): Fixed => wrap(Math.imul(x, int(n)));
export const divInt = (x: Fixed, n: number): Fixed => wrap(x / divisor(int(n)));
export const increment = (x: Fixed): Fixed => add(x, ONE);

/** Decimal text with `digits` places, halves away from zero. 14 places are exact. */
export function format(x: Fixed, digits = 2): string {
  return (x / ONE).toFixed(digits).replace(/^-(?=[0.]+$)/, '');
}
