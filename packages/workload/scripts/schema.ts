import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import {
  CREATED_SHAPE,
  FILE_SHAPE,
  PARAM_SHAPES,
  scalar,
  SEMAPHORE_SHAPE,
  STEP_SHAPES,
  THREAD_SHAPE,
} from '../src/check/shapes.js';

/** The checker's own shapes, with the lists and mappings that it walks by hand filled in. */
export function workloadSchema(): object {
  const steps: v.GenericSchema = v.array(v.lazy(() => step));
  const knownParams = Object.fromEntries([...PARAM_SHAPES].map(([name, shape]) => [name, v.optional(shape)]));
  const params = v.optional(v.objectWithRest(knownParams, scalar));
  const created = v.strictObject({ ...CREATED_SHAPE.entries, params, steps });
  const shapes = {
    ...STEP_SHAPES,
    repeat: v.strictObject({ ...STEP_SHAPES.repeat.entries, steps }),
    create: v.strictObject({ create: v.pipe(created, v.description('Create a thread, which may preempt.')) }),
  };
  const step: v.GenericSchema = v.union([v.literal('yield'), ...Object.values(shapes)]);
  const thread = v.strictObject({ ...THREAD_SHAPE.entries, params, steps });
  const file = v.strictObject({
    ...FILE_SHAPE.entries,
    semaphores: v.optional(v.record(v.string(), SEMAPHORE_SHAPE)),
    locks: v.optional(v.record(v.string(), v.record(v.string(), scalar))),
    threads: v.pipe(v.array(thread), v.minLength(1)),
  });
  return { title: 'pintos-ts workload', ...toJsonSchema(file, { definitions: { step }, ignoreActions: ['check'] }) };
}
