// Prints recording.json afresh, from the release itself: npx jiti pinned/record.ts
import { loadWithLibraries, RELEASE } from './history.js';
import type * as stories from './stories.js';

const { POLICIES, digestsOf } = await loadWithLibraries<typeof stories>('pinned/stories.ts', RELEASE);
console.log(JSON.stringify(Object.fromEntries(POLICIES.map((policy) => [policy, digestsOf(policy)])), null, 2));
