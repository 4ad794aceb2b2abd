import {
  boolCoreTag,
  CORE_SCHEMA,
  floatCoreTag,
  intCoreTag,
  load,
  mapTag,
  mergeTag,
  NOT_RESOLVED,
  seqTag,
  YAMLException,
  type Schema,
} from 'js-yaml';
import { MAX_NESTING } from '../check/limits.js';
import { isMapping } from '../check/shapes.js';
import { WorkloadError } from '../error.js';

const TEXT_KEYS = ['name', 'log', 'acquire', 'release', 'down', 'up', 'wait', 'signal', 'broadcast', 'lock'];
/** The user chooses the keys under these, so a text key means nothing there. */
const VALUE_KEYS = ['params', 'semaphores'];

/** A number or truth value whose spelling would be lost, such as `007` or `1.50`. */
class Spelled {
  readonly source: string;
  readonly value: unknown;

  constructor(source: string, value: unknown) {
    this.source = source;
    this.value = value;
  }
}

type Mapping = Record<string, unknown>;

const textOf = (value: unknown): unknown => (value instanceof Spelled ? value.source : value);
const valueOf = (value: unknown): unknown => (value instanceof Spelled ? value.value : value);

/**
 * YAML's core schema with merge keys. A mapping is built before its place is known, so a value under one of the text
 * keys stays `Spelled`, and its mapping is put in `undecided`.
 */
function workloadSchema(undecided: Set<Mapping>): Schema {
  const scalars = [intCoreTag, floatCoreTag, boolCoreTag].map((tag) => ({
    ...tag,
    resolve(source: string, isExplicit: boolean, tagName: string): unknown {
      const value = tag.resolve(source, isExplicit, tagName);
      return value === NOT_RESOLVED || String(value) === source ? value : new Spelled(source, value);
    },
  }));
  // Copies, because an alias can put one mapping in both kinds of place.
  const copies = new Map<Mapping, Mapping>();
  function withValues(given: Mapping): Mapping {
    if (!copies.has(given))
      copies.set(given, Object.fromEntries(Object.entries(given).map(([key, value]) => [key, valueOf(value)])));
    return copies.get(given) as Mapping;
  }
  const settled = new Set<Mapping>();
  function withLockValues(locks: Mapping): Mapping {
    if (settled.has(locks)) return locks;
    settled.add(locks);
    for (const [name, params] of Object.entries(locks))
      if (undecided.has(params as Mapping)) mapTag.addPair(locks, name, withValues(params as Mapping));
    return locks;
  }
  const mapping: typeof mapTag = {
    ...mapTag,
    has: (carrier, key) => mapTag.has(carrier, textOf(key)),
    addPair(carrier, key, value) {
      if (value instanceof Spelled && TEXT_KEYS.includes(key as string)) undecided.add(carrier);
      else if (VALUE_KEYS.includes(key as string) && undecided.has(value as Mapping))
        value = withValues(value as Mapping);
      else if (key === 'locks' && isMapping(value)) value = withLockValues(value);
      else value = valueOf(value);
      return mapTag.addPair(carrier, textOf(key), value);
    },
  };
  const sequence: typeof seqTag = {
    ...seqTag,
    addItem: (carrier, item, index) => seqTag.addItem(carrier, valueOf(item), index),
  };
  return CORE_SCHEMA.withTags(scalars, mapping, sequence, mergeTag);
}

/** Names and log texts keep their spelling. Everything else, and all under `params`, `semaphores` and `locks`, has its value. */
export function parseYaml(text: string): unknown {
  try {
    // A file without merges cannot have more keys than characters, so merges may add as many again.
    const maxTotalMergeKeys = 1e6 + text.length;
    const undecided = new Set<Mapping>();
    const data = load(text, { schema: workloadSchema(undecided), maxDepth: MAX_NESTING, maxTotalMergeKeys });
    for (const mapping of undecided)
      for (const key of TEXT_KEYS) if (key in mapping) mapping[key] = textOf(mapping[key]);
    return data;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw new WorkloadError('', `not valid YAML: ${(error as Error).message}`);
    const place = error.mark ? `line ${error.mark.line + 1}, column ${error.mark.column + 1}` : '';
    throw new WorkloadError(place, `not valid YAML: ${error.reason}`);
  }
}
