// For the other packages of pintos-ts. It is no public API, and may change in any release.

export { watchPlaces } from './explore/places.js';
export { TICKS_PER_RECOMPUTATION } from './pintos/mlfqs/books.js';
export { middleOf, type Bounds } from './pintos/mlfqs/bounds.js';
export { Ledger, type Census } from './pintos/mlfqs/ledger.js';
export { INHERITS, ORDERS, readingsOf } from './pintos/mlfqs/readings.js';
export { SLICE } from './pintos/round-robin.js';
export { promiseOf, type PromiseSet } from './promises/sets.js';
export { withoutStretches } from './search/edits.js';
export { ANSWERS } from './search/spy.js';
export { threadCount } from './search/steps.js';
export { DEFAULT_RUNS } from './verify/machines.js';
export { aimedAtMlfqs, longAtMlfqs } from './workloads/aimed-mlfqs.js';
export { aimedAtPriority } from './workloads/aimed-priority.js';
export { isBeyondHandout } from './verify/judge-test.js';
export { diceFrom, shuffled, times } from './workloads/dice.js';
