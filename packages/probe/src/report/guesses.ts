import type { Circumstance, Fault, Symptom } from '../judge/fault.js';

type Guess = readonly [Symptom, when: readonly Circumstance[], title: string, where: string];

const NOT_YET_BLOCKED =
  "cond_wait() can be preempted when it releases the lock, and its semaphore's list is then still empty.";
const OVERWRITTEN = [
  "A lower waiter pulls the holder's priority down",
  'lock_acquire() and lock_release(): a donation counts only if it is higher than what the holder has.',
] as const;

/** What each fault usually means. The everyday ones come first, and so do their findings. */
const GUESSES: readonly Guess[] = [
  ['wrong pick', [], 'A lower thread runs first', 'next_thread_to_run(), and how threads join the ready list.'],
  [
    'runs while blocked',
    [],
    'A thread runs that should be waiting',
    'the call that it was in, and whatever unblocks it.',
  ],
  [
    'runs while blocked',
    ['condition'],
    'A waiter returns without its lock',
    'cond_signal(), which must keep the lock, and the end of cond_wait().',
  ],
  [
    'idles',
    [],
    'The CPU idles while a thread could run',
    'whether the timer interrupt wakes every sleeper that is due.',
  ],
  [
    'stays after create',
    [],
    'A creator does not give way',
    'the end of thread_create(), and whether the new thread has its priority before it joins the ready list.',
  ],
  ['stays after set-priority', [], 'Setting a priority does not give way', 'the end of thread_set_priority().'],
  ['stays after wake-up', [], 'A waker does not give way', 'the end of sema_up().'],
  [
    'stays after wake-up',
    ['lock'],
    'A release does not give way',
    'whether lock_release() lowers the priority before sema_up() checks it.',
  ],
  [
    'stays after wake-up',
    ['condition'],
    'A signal does not give way',
    'the end of cond_signal() and cond_broadcast().',
  ],
  [
    'stays after sleep',
    [],
    'A higher sleeper does not preempt',
    'the timer interrupt: after waking a higher thread it needs intr_yield_on_return().',
  ],
  ['long turn', [], 'A turn lasts too long', 'TIME_SLICE and thread_tick().'],
  [
    'out of turn',
    [],
    'Equals run out of turn',
    'how a thread joins the ready list: with >= for >, it passes its equals, and by an old priority it falls behind them.',
  ],
  ['wrong waiter', [], 'The wrong waiter wakes', 'how sema_up() chooses.'],
  ['wrong waiter', ['condition'], 'A signal wakes the wrong waiter', 'how cond_signal() chooses.'],
  ['too low', [], 'A lock holder lacks a donation', 'lock_acquire(), and thread_get_priority().'],
  [
    'too low',
    ['release'],
    'A release drops a donation that it should keep',
    "lock_release(): the waiters for the thread's other locks still count.",
  ],
  [
    'too low',
    ['set-priority'],
    'Setting a priority drops a donation',
    'thread_set_priority(), and whether a waiter is recorded even if it is not higher than the holder yet.',
  ],
  [
    'too low',
    ['chain'],
    'A donation does not pass along a chain',
    'the loop in lock_acquire() that follows the holders.',
  ],
  [
    'below base',
    [],
    'A thread is below its base priority',
    'thread_set_priority() and lock_release(): the priority is the highest of the base and the donations.',
  ],
  ['below base', ['overwritten'], ...OVERWRITTEN],
  ['too low', ['overwritten'], ...OVERWRITTEN],
  [
    'too high',
    [],
    'A thread keeps a priority that it should have lost',
    'where the priority is worked out again, in lock_release() and thread_set_priority().',
  ],
  [
    'too high',
    ['holding'],
    'A lock holder keeps a priority that no waiter gives it',
    'whether a lock remembers the priority of its taker or of an earlier waiter, and whether thread_set_priority() works for a holder.',
  ],
  [
    'wrong pick',
    ['changed while waiting'],
    'A ready thread keeps its place when its priority changes',
    'whether the ready list is put in order again after a donation or a recomputation.',
  ],

  ['load_avg', [], 'load_avg is wrong', 'the once-a-second update, whom it counts, and thread_get_load_avg().'],
  ['recent_cpu', [], 'recent_cpu is wrong', 'the charge in each tick, and thread_get_recent_cpu().'],
  [
    'recent_cpu',
    ['second'],
    'recent_cpu decays wrongly',
    'the once-a-second update: it takes the new load_avg, covers blocked threads too, and must not lose digits in a product.',
  ],
  [
    'recent_cpu',
    ['set-nice'],
    'recent_cpu changes when it should not',
    'thread_set_nice(), which recomputes only the priority.',
  ],
  [
    'recent_cpu',
    ['by one'],
    'The last digit of recent_cpu is wrong',
    'how thread_get_recent_cpu() rounds. For a negative number, >> is not the same as dividing.',
  ],
  [
    'recent_cpu',
    ['out of range'],
    'A large recent_cpu overflows',
    'each product with recent_cpu, such as the one with 100 in thread_get_recent_cpu(): it needs 64 bits.',
  ],
  ['recent_cpu', ['create'], 'A new thread starts with the wrong recent_cpu', 'init_thread().'],
  ['nice', [], 'nice is wrong', 'thread_get_nice(), thread_set_nice() and init_thread().'],
  [
    'formula',
    [],
    'The priority does not follow its formula',
    'the formula, and whether it is applied when timer_ticks() is a multiple of 4.',
  ],
  ['formula', ['out of range'], 'A priority goes beyond 0 or 63', 'the end of the formula.'],
  ['formula', ['create'], 'The priority is not computed at creation', 'init_thread() and thread_create().'],
  [
    'formula',
    ['set-nice'],
    'The priority is wrong after setting nice',
    'whether thread_set_nice() applies the formula at once.',
  ],
  [
    'formula',
    ['off the CPU'],
    'A thread that is off the CPU is not recomputed',
    'whether every fourth tick covers all threads, not only the running one.',
  ],
  [
    'formula',
    ['by one'],
    'A priority is out by one',
    'whether every fourth tick covers all threads, not only the running one, and whether the formula is rounded alike everywhere.',
  ],
  ['stays after set-nice', [], 'Setting nice does not give way', 'the end of thread_set_nice().'],
  [
    'stays after recomputation',
    [],
    'A recomputation does not give way',
    'the timer interrupt: if a ready thread is now higher, it needs intr_yield_on_return().',
  ],
  ['set-priority works', [], 'thread_set_priority() works under -mlfqs', 'the start of thread_set_priority().'],
  [
    'donates',
    [],
    'Locks change priorities under -mlfqs',
    'whether lock_acquire() and lock_release() both test thread_mlfqs.',
  ],
  [
    'changes unasked',
    [],
    'A priority changes between recomputations',
    'every place that computes a priority. The fourth ticks are those of timer_ticks(), not of a time slice.',
  ],

  [
    'wrong waiter',
    ['changed while waiting'],
    "A waiter's new priority does not count",
    'whether sema_up() looks at the priorities as they are now.',
  ],
  [
    'wrong waiter',
    ['condition', 'changed while waiting'],
    "A condition waiter's new priority does not count",
    'whether cond_signal() goes by a priority that cond_wait() saved.',
  ],
  [
    'too low',
    ['new holder'],
    'Remaining waiters do not donate to the next holder',
    'the end of lock_acquire(): those who still wait now donate to the new holder.',
  ],
  [
    'too low',
    ['retaken'],
    'A woken waiter that finds the lock taken does not donate again',
    'the loop in sema_down(): each time round it the lock may have a new holder.',
  ],
  [
    'too low',
    ['try'],
    'A lock from lock_try_acquire() brings no donation',
    'whether lock_try_acquire() keeps the same records as lock_acquire().',
  ],
  [
    'panic',
    [],
    'The kernel crashes',
    'the place in the message. Run the saved C test, and give its call stack to "backtrace".',
  ],
  [
    'panic',
    ['lock'],
    'The kernel crashes in lock_acquire()',
    'the walk along the holders: a lock has none between a release and the next acquire.',
  ],
  ['panic', ['condition'], 'The kernel crashes on a condition', `the comparison of waiters: ${NOT_YET_BLOCKED}`],
  ['silence', [], 'The kernel hangs', 'a loop over a list that has been damaged, or over a chain of holders.'],
  [
    'never runs',
    [],
    'A thread never runs again',
    'a wake-up that is lost, or a thread that has dropped out of the ready list.',
  ],
  [
    'never runs',
    ['condition'],
    'A signal is lost',
    'cond_wait() can be preempted when it releases the lock. A signal that comes before it blocks must still reach it.',
  ],
  [
    'panic',
    ['try'],
    'The kernel crashes after lock_try_acquire()',
    'whether lock_try_acquire() keeps the same records as lock_acquire().',
  ],
  [
    'silence',
    ['try'],
    'The kernel hangs after lock_try_acquire()',
    'whether lock_try_acquire() keeps the same records as lock_acquire().',
  ],
  [
    'wrong waiter',
    ['not yet blocked'],
    'A signal mishandles a waiter that has yet to block',
    `how cond_signal() finds a waiter's priority: ${NOT_YET_BLOCKED}`,
  ],
];

/** The last row that fits is the most particular. `rank` is lower for the more everyday. */
export function guessAt({ symptom, circumstances }: Fault): { title: string; where: string; rank: number } {
  const rank = GUESSES.findLastIndex(
    ([kind, when]) => kind === symptom && when.every((word) => circumstances.includes(word)),
  );
  const [, , title = '', where = ''] = GUESSES[rank] ?? [];
  return { title, where, rank };
}
