/** Seeds are 32 bits wide. */
export const MOST = 2 ** 32 - 1;

export function checkCount(name: string, value: number, min: number): void {
  if (!Number.isInteger(value) || value < min || value > MOST) {
    throw new RangeError(`${name} must be an integer from ${min} to ${MOST}, got ${value}`);
  }
}
