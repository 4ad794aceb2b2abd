import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { workloadSchema } from '../scripts/schema.js';
import { recorded } from './support.js';

test('the shipped schema is up to date (vitest -u rewrites it)', async () => {
  await expect(`${JSON.stringify(workloadSchema(), null, 2)}\n`).toMatchFileSnapshot('../workload.schema.json');
});

test('the schema takes real workloads, and refuses a misspelt step inside a loop', () => {
  const isValid = new Ajv().compile(workloadSchema());
  expect(recorded.filter(({ workload }) => !isValid(workload))).toEqual([]);
  expect(isValid({ threads: [{ name: 'a', steps: [{ repeat: 2, steps: [{ rnu: 1 }] }] }] })).toBe(false);
});
