import { expect, test } from 'vitest';
import recording from './recording.json';
import { digestsOf, POLICIES } from './stories.js';

// If this fails, users' programs and seeds run differently. Mend the code, never the recording.
test.each(POLICIES)('schedules, events, hook calls and jitter are as released: %s', (policy) => {
  expect(digestsOf(policy)).toEqual(recording[policy]);
});
