import { expect, test } from 'vitest';
import { POLICIES, snapshotOf } from './stories.js';

// If this fails, users' programs and seeds run differently. Mend the code, never the snapshots.
test.each(POLICIES)('schedules, events, hook calls and jitter are as released: %s', async (policy) => {
  const name = policy.replaceAll(/-sched=|-/g, '').replaceAll(/[ =]/g, '-');
  await expect(snapshotOf(policy)).toMatchFileSnapshot(`snapshots/${name}.txt`);
});
