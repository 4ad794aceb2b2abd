import { times } from './dice.js';
import { threads, type Scripts } from './scripts.js';

// Each is aimed at one bug, and does as little else as it can, since one bug hides another. A thread may give way on
// its way to a lock, so only a sleep, in which the CPU idles, proves that the others have blocked.

const order: Scripts[] = [
  threads('50 create:1 create:2 create:3 create:4', '20', '40', '10', '30'),
  threads('63 create:1 create:2 create:3 create:4', '0', '62', '1', '63'),
  // Equals take turns.
  threads('50 create:1 create:2 create:3', '30 yield yield', '30 yield yield', '30 yield yield'),
  threads('50 create:1 create:2 create:3', '30 compute:9', '30 compute:9', '30 compute:9'),
  threads('63 create:1 compute:6', '63 compute:6'),
  threads('50 create:1 create:2', '30 down', '30 create:3 up compute:1', '30'),
  threads('50 create:1 create:2 create:3', '30 sleep:1', '30 compute:3', '30'),
  threads('50 create:1 create:2', '30 create:3 compute:1', '30 compute:1', '40'),
];

const givingWay: Scripts[] = [
  threads('20 create:1', '40'),
  threads('40 create:1 priority:20', '30'),
  threads('20 priority:40 look priority:10'),
  threads('40 create:1 sleep:1', '20 compute:6'),
  threads('40 create:1 down', '20 up'),
  threads('40 create:1 down acquire release', '20 acquire up yield release'),
  threads('40 create:1 acquire wait release', '20 acquire signal release'),
  threads(
    '40 create:1 create:2 acquire wait release',
    '10 acquire wait release',
    '9 priority:20 acquire broadcast release',
  ),
  // Sleepers that are due together, or in the opposite order to their calls.
  threads('50 create:1 create:2 create:3 sleep:3', '40 sleep:2', '30 sleep:2', '20 sleep:1 compute:3'),
  threads('30 sleep:0 sleep:-5'),
];

const waking: Scripts[] = [
  threads('20 create:1 create:2 yield up yield up', '30 down', '40 down'),
  threads('20 create:1 yield create:2 yield create:3 yield up up up', '30 down', '50 down', '40 down'),
  threads('20 acquire create:1 yield create:2 yield release', '30 acquire release', '40 acquire release'),
  threads('20 acquire create:1 sleep:1 create:2 sleep:1 release', '30 acquire release', '40 acquire release'),
  threads(
    '20 create:1 yield create:2 yield acquire signal release acquire signal release',
    '30 acquire wait release',
    '40 acquire wait release',
  ),
  // A waiter's priority rises after it has joined the queue.
  threads(
    '10 create:1 create:2 yield create:3 yield up up',
    '20 acquire down release',
    '30 down',
    '40 acquire release',
  ),
  threads(
    '10 acquire:1 create:1 yield create:2 yield create:3 sleep:1 release:1',
    '20 acquire acquire:1 release:1 release',
    '30 acquire:1 release:1',
    '40 acquire release',
  ),
  threads(
    '10 create:1 create:2 yield create:3 yield acquire:1 signal:1 release:1 acquire:1 signal:1 release:1',
    '20 acquire acquire:1 wait:1 release:1 release',
    '30 acquire:1 wait:1 release:1',
    '40 acquire release',
  ),
  // The signal comes when a waiter has released the lock, and has yet to block. It is the highest, or the lowest.
  threads(
    '30 create:1 down acquire create:2 yield wait release',
    '20 acquire up wait release',
    '40 acquire signal release',
  ),
  threads(
    '20 create:1 yield acquire create:2 yield wait release',
    '30 acquire wait release',
    '40 acquire signal release',
  ),
  threads(
    '10 create:1 yield create:2',
    '20 acquire wait release',
    '30 acquire create:3 yield wait release',
    '40 acquire signal release',
  ),
];

/** As long a chain as the rules ask for. */
const LINKS = 8;

/** Each holds a lock and waits for the one before it. The last holds none. */
const chain = threads(
  `10 acquire:${LINKS - 1} ${times(LINKS, (index) => `create:${index + 1} sleep:1`).join(' ')} release:${LINKS - 1}`,
  ...times(LINKS - 1, (index) => {
    const [own, wanted] = [LINKS - 2 - index, LINKS - 1 - index];
    return `${15 + 5 * index} acquire:${own} acquire:${wanted} release:${wanted} release:${own}`;
  }),
  '60 acquire release',
);

const donation: Scripts[] = [
  threads('20 acquire create:1 yield release', '40 acquire release'),
  threads('20 acquire create:1 yield priority:30 release', '40 acquire release'),
  threads('20 acquire create:1 yield priority:50 look priority:10 release', '40 acquire release'),
  threads('40 acquire priority:20 release'),
  threads('40 acquire acquire:1 priority:20 release:1 release'),
  threads('40 acquire create:1 down priority:20 release', '30 create:2 acquire release', '10 up'),
  // Several locks, released in either order.
  ...['release release:1', 'release:1 release'].map((releases) =>
    threads(
      `20 acquire acquire:1 create:1 yield create:2 yield ${releases}`,
      '30 acquire release',
      '40 acquire:1 release:1',
    ),
  ),
  threads('20 acquire acquire:1 create:1 yield release:1 release', '40 acquire release'),
  threads('10 acquire acquire:1 create:1 yield priority:30 release:1 release', '20 acquire release'),
  // Many locks, and many donors.
  threads(
    '10 acquire acquire:1 acquire:2 acquire:3 acquire:4 create:1 sleep:1 release release:1 release:2 release:3 release:4',
    '40 acquire:4 release:4',
  ),
  threads(
    '10 acquire acquire:1 create:1 create:2 create:3 create:4 sleep:1 release:1 release',
    ...[20, 30, 40, 50].map((priority) => `${priority} acquire release`),
  ),
  // The holder is ready, asleep, or waits for a semaphore.
  threads('20 acquire create:1 release', '40 create:2 acquire release', '30'),
  threads('20 acquire create:1 sleep:2 release', '10 priority:40 acquire release'),
  threads('20 acquire create:1 down release', '10 priority:40 create:2 acquire release', '5 up'),
  threads('20 acquire create:1 yield create:2 release', '40 acquire release', '30'),
  threads(
    '10 acquire:1 create:1 yield create:2 release:1',
    '20 acquire acquire:1 release:1 release',
    '40 create:3 acquire release',
    '30',
  ),
  chain,
  // The lock passes to a new holder while another still waits.
  threads('10 acquire create:1 yield create:2 yield release', '30 acquire release', '40 acquire priority:20 release'),
  threads(
    '10 acquire:1 create:1 yield create:2 yield create:3 yield release:1',
    '20 acquire acquire:1 release release:1',
    '30 acquire:1 release:1',
    '40 acquire release',
  ),
  // A woken waiter finds the lock taken again.
  threads('40 acquire create:1 down release acquire priority:20 yield release', '30 create:2 acquire release', '10 up'),
  threads(
    '50 acquire create:1 create:2 down release create:3 priority:5',
    '30 acquire release',
    '10 up',
    '40 acquire priority:20 yield release',
  ),
  // The lock is taken back after a wait.
  threads('40 create:1 acquire wait release', '20 acquire signal yield release'),
  threads('20 create:1 acquire wait create:2 yield release', '10 acquire signal release', '40 acquire release'),
];

/** Many real kernels crash on these, which ends a log, so they come last. */
const risky: Scripts[] = [
  // A donation reaches a lock that is between holders.
  threads(
    '50 acquire:1 create:1 create:2 create:3 down release:1 acquire release',
    '30 acquire:1 release:1',
    '20 acquire acquire:1 release:1 release',
    '10 up',
  ),
  threads(
    '50 acquire:1 create:1 create:2 down release:1 acquire release',
    '20 acquire acquire:1 release:1 release',
    '10 up',
  ),
  threads('30 try release'),
  threads('20 acquire create:1 yield release', '40 try release'),
  threads('20 try create:1 yield release', '40 acquire release'),
];

export const aimedAtPriority: readonly Scripts[] = [...order, ...givingWay, ...waking, ...donation, ...risky];
