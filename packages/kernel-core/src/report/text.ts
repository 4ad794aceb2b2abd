/** A value as it should read in a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Why `value` is not an integer within the bounds, if it is not. */
export function rangeFault(what: string, value: number, min = -Infinity, max = Infinity): string | undefined {
  if (Number.isSafeInteger(value) && value >= min && value <= max) return undefined;
  const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of ${min} or more` : '';
  return `${what} must be an integer${bounds}, got ${show(value)}`;
}

/** Thousands separators, without `Intl`, which takes milliseconds to load. */
export function grouped(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ',');
}
