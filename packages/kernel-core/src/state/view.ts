import { INSPECT } from '../types/constants.js';

// What `console.log` and `JSON.stringify` show of a thread or a lock: its public view, without the kernel behind it.

/** How deep a scheduler's data is followed. */
const DEPTH = 4;

const isKernelObject = (value: object): value is { name: string } => INSPECT in value && 'core' in value;

/** A copy that JSON can hold. Threads and locks inside it become their names, since they point back at each other. */
export function sketch(value: unknown, path: readonly object[] = []): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isKernelObject(value)) return value.name;
  if (path.includes(value) || path.length > DEPTH) return '...';
  const inner = (item: unknown): unknown => sketch(item, [...path, value]);
  if (Symbol.iterator in value && !('next' in value)) return Array.from(value as Iterable<unknown>, inner);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}
