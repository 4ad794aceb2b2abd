export type { Breach } from './verify/breach.js';
export { verify, type Verification, type VerifyOptions } from './verify/verify.js';
