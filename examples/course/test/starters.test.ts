import { verify } from '@pintos-ts/testkit';
import { expect, test } from 'vitest';
import mlfqs from '../src/mlfqs.js';
import priority from '../src/priority.js';

test.each([priority, mlfqs])('$name keeps the contract', (plugin) => {
  expect(verify(plugin, { runs: 50 }).report).toBe('');
});
