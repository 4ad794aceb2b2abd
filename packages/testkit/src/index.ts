export { explore, type Exploration, type ExploreOptions } from './explore/explore.js';
export type { Finding } from './explore/finding.js';
export type { Breach } from './verify/breach.js';
export { verify, type Verification, type VerifyOptions } from './verify/verify.js';
