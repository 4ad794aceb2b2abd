import type { ThreadOptions } from '@pintos-ts/kernel-core';
import { firstDemand } from '../bursts.js';
import type { Path } from '../error.js';
import type { Block, Recipe } from '../plan.js';
import { conform } from './conform.js';
import { PARAM_SHAPES, scalar } from './shapes.js';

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

export function withBurst(given: Params, block: Block): Pick<Recipe, 'params' | 'fixesBurst'> {
  return { params: { burst: firstDemand(block), ...given }, fixesBurst: 'burst' in given };
}

export const sizeOfParams = (params: Params): number => Object.entries(params).join().length;
