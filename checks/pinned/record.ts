// Prints recording.json afresh, from the release itself: npx jiti pinned/record.ts
import { loadLibraries, RELEASE } from './release.js';
import { digestsOf, POLICIES } from './stories.js';

const released = await loadLibraries(RELEASE);
const recording = Object.fromEntries(POLICIES.map((policy) => [policy, digestsOf(released, policy)]));
console.log(JSON.stringify(recording, null, 2));
