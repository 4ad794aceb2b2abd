import { closest } from 'fastest-levenshtein';
import * as v from 'valibot';
import { show, WorkloadError, type Path } from '../error.js';
import { isMapping } from './shapes.js';

export function conform<Value>(shape: v.GenericSchema<Value>, value: unknown, path: Path): Value {
  const { success, output, issues } = v.safeParse(shape, value, { abortEarly: true });
  if (success) return output;
  const [{ message, input, path: inner }] = issues;
  const key = inner?.[0];
  if (key?.origin === 'key') throw new WorkloadError(path, `expected the key ${show(key.key)}`);
  throw new WorkloadError(
    [...path, ...(inner ?? []).map((step) => step.key as Path[number])],
    `expected ${message}, got ${show(input)}`,
  );
}

/** Unknown keys are reported first, because a misspelt key is also a missing one. */
export function conformMapping<Value>(
  shape: v.GenericSchema<Value> & { entries: object },
  value: unknown,
  path: Path,
): Value {
  const keys = (): string[] => Object.keys(shape.entries).filter((key) => key !== '$schema');
  if (!isMapping(value)) {
    throw new WorkloadError(path, `expected a mapping with the keys ${keys().join(', ')}; got ${show(value)}`);
  }
  for (const key in value) {
    if (!Object.hasOwn(shape.entries, key)) throw unknown('key', key, keys(), path);
  }
  return conform(shape, value, path);
}

export function unknown(what: string, word: string, known: readonly string[], path: Path): WorkloadError {
  const lowered = known.map((each) => each.toLowerCase());
  const nearest = known[lowered.indexOf(closest(word.slice(0, 60).toLowerCase(), lowered))];
  return new WorkloadError(
    path,
    `unknown ${what} ${show(word)}. Did you mean "${nearest}"? Expected one of: ${known.join(', ')}`,
  );
}
