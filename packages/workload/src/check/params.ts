import type { ThreadOptions } from '@pintos-ts/kernel-core';
import { closest } from 'fastest-levenshtein';
import { firstDemand } from '../bursts.js';
import { show, WorkloadError, type Path } from '../error.js';
import type { Block, Recipe } from '../plan.js';
import { conform } from './conform.js';
import type { Cost } from './cost.js';
import { LOCK_SHAPE, PARAM_SHAPES, scalar } from './shapes.js';

export type Params = NonNullable<ThreadOptions['params']>;

/** `path` leads to the thread. */
export function checkParams(params: Record<string, unknown> | undefined, path: Path): Params {
  return Object.fromEntries(
    Object.entries(params ?? {}).map(([name, value]) => [
      name,
      conform<Params[string]>(PARAM_SHAPES.get(name) ?? scalar, value, [...path, 'params', name]),
    ]),
  );
}

/** Params for a lock that no step names are most likely meant for another. */
export function checkLocks(
  locks: Record<string, unknown>,
  used: ReadonlySet<string>,
  written: Cost,
): Map<string, Params> {
  return new Map(
    Object.entries(locks).map(([lock, given]) => {
      const path = ['locks', lock];
      if (!used.has(lock)) {
        const hint = used.size > 0 ? `. Did you mean ${show(closest(lock.slice(0, 60), [...used]))}?` : '';
        throw new WorkloadError(path, `no step uses this lock${hint}`);
      }
      const entries = Object.entries(conform(LOCK_SHAPE, given, path));
      const params = Object.fromEntries(
        entries.map(([name, value]) => [name, conform(scalar, value, [...path, name])]),
      );
      written.size += sizeOfParams(params);
      written.checkSize(path);
      return [lock, params];
    }),
  );
}

export function withBurst(given: Params, block: Block): Pick<Recipe, 'params' | 'fixesBurst'> {
  return { params: { burst: firstDemand(block), ...given }, fixesBurst: 'burst' in given };
}

export const sizeOfParams = (params: Params): number => Object.entries(params).join().length;
