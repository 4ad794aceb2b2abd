export type { Breach } from './contract/breach.js';
export type { BoundedSearch } from './explore/bounded.js';
export type { FindingKind } from './explore/cause.js';
export { explore, type Exploration, type ExploreOptions } from './explore/explore.js';
export type { Finding } from './explore/finding.js';
export type { Places } from './explore/places.js';
export type { Loaded } from './explore/runner.js';
export { ruleSets, type RuleSetName } from './pintos/sets.js';
export { promiseNames, type PromiseName, type StatedPromise } from './promises/sets.js';
export type { RuleBreach } from './rules/breach.js';
export type { Case, Evidence, Rule, RuleSet, WatchedRun, Watcher } from './rules/rule.js';
export { judgeTest, type JudgedTest, type Judgement, type JudgeOptions } from './verify/judge-test.js';
export { verifyLike, type LikeOptions } from './verify/like.js';
export type { VerifyOptions } from './verify/options.js';
export type { Difference } from './verify/transcript.js';
export {
  verify,
  type PromiseOptions,
  type Reproduction,
  type RuleOptions,
  type RuleVerification,
  type Verification,
} from './verify/verify.js';
export type { Dice } from './workloads/dice.js';
