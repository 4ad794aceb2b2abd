import {
  boolCoreTag,
  CORE_SCHEMA,
  floatCoreTag,
  intCoreTag,
  load,
  mapTag,
  mergeTag,
  NOT_RESOLVED,
  YAMLException,
  type Schema,
} from 'js-yaml';
import { MAX_NESTING } from '../check/limits.js';
import { WorkloadError } from '../error.js';

const TEXT_KEYS = ['name', 'log', 'acquire', 'release', 'down', 'up', 'wait', 'signal', 'broadcast', 'lock'];

/** A number or truth value whose spelling would be lost, such as `007` or `1.50`. */
class Spelled {
  readonly source: string;
  readonly value: unknown;

  constructor(source: string, value: unknown) {
    this.source = source;
    this.value = value;
  }
}

/** YAML's core schema with merge keys, except that names and log texts keep their spelling. */
function workloadSchema(): Schema {
  const scalars = [intCoreTag, floatCoreTag, boolCoreTag].map((tag) => ({
    ...tag,
    resolve(source: string, isExplicit: boolean, tagName: string): unknown {
      const value = tag.resolve(source, isExplicit, tagName);
      return value === NOT_RESOLVED || String(value) === source ? value : new Spelled(source, value);
    },
  }));
  const textOf = (value: unknown): unknown => (value instanceof Spelled ? value.source : value);
  const mapping: typeof mapTag = {
    ...mapTag,
    has: (carrier, key) => mapTag.has(carrier, textOf(key)),
    addPair(carrier, key, value) {
      const keepsValue = value instanceof Spelled && !TEXT_KEYS.includes(key as string);
      return mapTag.addPair(carrier, textOf(key), keepsValue ? value.value : textOf(value));
    },
  };
  return CORE_SCHEMA.withTags(scalars, mapping, mergeTag);
}

export function parseYaml(text: string): unknown {
  try {
    // A file without merges cannot have more keys than characters, so merges may add as many again.
    return load(text, { schema: workloadSchema(), maxDepth: MAX_NESTING, maxTotalMergeKeys: 1e6 + text.length });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw new WorkloadError('', `not valid YAML: ${(error as Error).message}`);
    const place = error.mark ? `line ${error.mark.line + 1}, column ${error.mark.column + 1}` : '';
    throw new WorkloadError(place, `not valid YAML: ${error.reason}`);
  }
}
