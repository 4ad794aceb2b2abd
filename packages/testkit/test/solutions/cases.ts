import { mlfqsWith } from './mlfqs.js';
import { priorityWith } from './priority.js';

export const solutionFor = (rules, quirks) => (rules.startsWith('mlfqs') ? mlfqsWith : priorityWith)(...quirks);

// Each bug is [the rule that it breaks, its quirks...].

const inBoth = [
  [1, 'a ready thread keeps its place'],
  [1, 'files under the base priority'],
  ...['created', 'woken', 'yielded', 'slice', 'outranked', 'interrupt'].map((why) => [2, `${why} goes to the front`]),
  [2, 'five-tick slices'],
  [2, 'long slices at the top'],
  [2, 'no slices'],
  [3, 'create does not give way'],
  ...['sleep', 'semaphore', 'lock', 'condition', 'arrival'].map((what) => [4, `no giving way after a ${what}`]),
  ...['semaphore', 'lock', 'condition'].flatMap((kind) => [
    [5, `${kind} waiters are first come`],
    [5, `${kind} waiters keep their first priority`],
  ]),
  [5, 'waiters go by base priority'],
];

/** At least one for each clause of each rule. */
export const clauses = {
  priority: [
    [1, 'a ready thread keeps its place'],
    [2, 'yielded goes to the front'],
    [2, 'five-tick slices'],
    [3, 'create does not give way'],
    [3, 'set-priority does not give way'],
    [4, 'no giving way after a sleep'],
    [4, 'no giving way after a semaphore'],
    [5, 'semaphore waiters are first come'],
    [5, 'lock waiters keep their first priority'],
    [5, 'condition waiters keep their first priority'],
    [6, 'ignores a raise'],
    [6, 'a release keeps the donation'],
    [7, 'no donation'],
    [7, 'donates through 7'],
    [7, 'the remaining waiters are forgotten'],
    [7, 'the best donor counts even below the base'],
    [7, 'set-priority overrides a donation'],
  ],
  mlfqs: [
    [3, 'set-nice does not give way'],
    [4, 'no giving way after a recomputation'],
    [8, 'idle counts'],
    [8, 'eight fraction bits'],
    [8, 'the running thread does not count'],
    [8, 'the second comes a tick late'],
    [9, 'no charge on a whole second'],
    [9, 'blocked threads do not decay'],
    [9, 'recent_cpu stops at zero'],
    [9, 'set-nice decays'],
    [10, 'only the runner between seconds'],
    [10, 'starts at the top'],
    [10, 'set-nice does not recompute'],
    [10, 'wraps below zero'],
    [10, 'set-nice rounds otherwise'],
    [11, 'recomputes the runner at every tick'],
    [11, 'set-priority works'],
    [11, 'takes the given priority'],
    [11, 'donates'],
  ],
};

/** More of the same kinds. */
export const bugs = {
  priority: [
    ...inBoth,
    [6, 'ignores a lowering'],
    [6, 'a lowering waits while a lock is held'],
    [6, "starts at its creator's priority"],
    [6, 'nice lowers the priority'],
    [6, 'the donation stays until the last lock goes'],
    [7, 'donates through 1'],
    [7, 'donates through 2'],
    [7, 'donates its base'],
    [7, 'counts base priorities'],
    [7, 'skips a sleeping holder'],
    [7, 'a lower waiter donates too'],
    [7, 'the next holder is not refreshed'],
    [7, 'a release drops every donation'],
    [7, 'only the newest lock counts'],
    [7, 'remembers two donors'],
    [7, 'a change waits while donated to'],
  ],
  mlfqs: [
    ...inBoth,
    [2, 'requeues even if unchanged'],
    [8, 'counts lock waiters'],
    [8, 'counts waking sleepers when busy'],
    [8, 'the load stops at one'],
    [8, 'skips idle seconds'],
    [8, 'forgets by 0.98'],
    [8, 'reads a whole load'],
    [9, 'ready threads do not decay'],
    [9, 'the decay forgets nice'],
    [9, 'decays by the old load'],
    [9, 'decays by load over load plus one'],
    [9, 'recent_cpu stops at 200'],
    [9, 'waking clears recent_cpu'],
    [9, 'starts with a tick'],
    [9, 'reads a whole recent_cpu'],
    [9, 'rounds negatives upward'],
    [9, 'truncates only the load'],
    [9, 'changes its order'],
    [10, 'inherits nice only'],
    [9, 'inherits', 'the inherited nice wins'],
    [10, 'blocked threads are not recomputed'],
    [10, 'ready threads are not recomputed'],
    [10, 'no recomputation while idle'],
    [10, 'recomputes every eighth tick'],
    [10, 'nice counts once'],
    [10, 'ignores negative nice'],
    [10, 'never goes to zero'],
    [11, 'recomputes when woken'],
    [11, 'recomputes when yielded'],
    [11, 'set-nice recomputes all'],
    [11, 'a release restores the base'],
  ],
  'priority-handout': [
    [2, 'no donation', 'wake-ups do not give way', 'five-tick slices'],
    [3, 'no donation', 'wake-ups do not give way', 'create does not give way'],
    [3, 'no donation', 'wake-ups do not give way', 'set-priority does not give way'],
    [6, 'the best donor counts even below the base'],
  ],
  'mlfqs-handout': [
    [3, 'wake-ups do not give way', 'set-nice does not give way'],
    [11, 'wake-ups do not give way', 'donates'],
  ],
};

// Each choice is [a part of the note that it draws, its quirks...].

const openInBoth = [
  ['waiting time', 'moves to the front'],
  ['waiting time', 'moves to the back'],
  ['newer may wake', 'the newest equal waiter wakes'],
  ['to an equal', 'gives way to equals'],
  ['to an equal', 'two-tick slices'],
  ['', 'slices of CPU time'],
  ['', 'looks again at every tick'],
  ['', 'create gives way to the new thread only'],
];
const handout = ['wake-ups do not give way', 'all waiters are first come', 'create gives way to the new thread only'];

export const choices = {
  priority: [[''], ...openInBoth, ['beyond 8', 'donates through 8']],
  mlfqs: [
    [''],
    ...openInBoth,
    ['last digits', '16.16'],
    ['last digits', 'floating point'],
    ['last digits', 'rounds the coefficients'],
    ['last digits', 'rounds the coefficients', 'rounds products'],
    ['last digits', 'multiplies before it divides'],
    ['inherits', 'inherits'],
    ["that second's load", 'counts waking sleepers'],
    ['rounded to nearest', 'rounds the result'],
    ['truncated first', 'truncates the quarter'],
    ['rounded first', 'rounds the quarter'],
    ['truncated for a program', 'truncates the figures'],
    ['truncated', 'truncates the figures', 'truncates the quarter', 'floors products'],
    ...['u c r', 'c r u', 'u r c', 'r c u', 'r u c'].map((jobs) => ['the order is', `order ${jobs}`]),
  ],
  'priority-handout': [
    ['', ...handout, 'no donation'],
    ['', 'donates through 1'],
  ],
  'mlfqs-handout': [['', ...handout]],
};
