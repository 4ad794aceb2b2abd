import { times } from './dice.js';
import { threads, type Scripts } from './scripts.js';

// As in aimed-priority.ts. A workload starts 20 ticks before a whole second, at 100 ticks a second. A thread is created
// with priority 63, which is what the formula gives it, unless that is the point.

export const aimedAtMlfqs: readonly Scripts[] = [
  threads('63 compute:9'),
  threads('63 nice:5 look nice:20 look nice:-3'),
  threads('63 create:1 yield', '31'),
  threads('63 priority:20'),
  threads('63 nice:10 create:1 yield', '63 nice:5 create:2 yield', '63'),
  threads('63 compute:8 nice:5 create:1 yield', '63'),
  // One way of rounding serves throughout, and waking recomputes nothing.
  threads(
    '63 sleep:1 compute:3 nice:1 compute:3 nice:2 compute:3 nice:3 sleep:3 compute:3 nice:4 compute:3 nice:5 compute:3',
  ),
  threads('63 compute:2 sleep:1 look sleep:3 compute:4 sleep:1'),

  // Giving way: after set-nice, a recomputation, a sleep and an up.
  threads('63 create:1 yield nice:10', '63 nice:2 yield'),
  threads(
    '63 create:1 compute:2 yield compute:24',
    '63 nice:1 compute:1 yield compute:1 yield compute:1 yield compute:9',
  ),
  threads('63 nice:2 create:1 sleep:1 compute:30', '63 nice:3 compute:1 yield compute:30'),
  threads('63 create:1 sleep:1', '63 nice:10 compute:6'),
  threads('63 create:1 down', '63 nice:10 up'),
  threads('63 nice:-20 create:1 create:2 compute:9', '63 nice:-20 compute:9', '63 nice:-20 yield compute:9'),

  // Waking, with no donation.
  threads('63 acquire create:1 nice:10 yield release', '63 acquire release'),
  threads('63 create:1 create:2 nice:20 sleep:1 up yield up', '63 nice:9 down', '63 nice:5 sleep:1 down'),
  threads(
    '63 create:1 create:2 nice:20 sleep:2 acquire signal release acquire signal release',
    '63 nice:9 acquire wait release',
    '63 nice:5 sleep:1 acquire wait release',
  ),
  threads('63 acquire create:1 sleep:1 create:2 sleep:1 release', '63 nice:5 acquire release', '63 acquire release'),
  threads('63 create:1 sleep:1 create:2 up', '63 down', '63'),
  // A second's decay changes which waiter is the highest.
  threads('63 create:1 create:2 sleep:30 up', '63 compute:16 down', '63 nice:1 down'),
  threads(
    '63 acquire create:1 create:2 sleep:30 release',
    '63 compute:16 acquire release',
    '63 nice:1 acquire release',
  ),
  threads(
    '63 create:1 create:2 sleep:30 acquire signal release',
    '63 compute:16 acquire wait release',
    '63 nice:1 acquire wait release',
  ),
  threads('63 try release'),

  // A thread that has left the CPU is recomputed too.
  threads('63 compute:7 sleep:2'),
  threads('63 create:1 compute:7 down', '63 nice:20 compute:3 up'),
  threads('63 nice:3 create:1 compute:11 sleep:13', '63 nice:20 compute:30'),

  // Whole seconds: busy, idle, with threads blocked in each way, and with a sleep that ends on one.
  threads('63 compute:230 nice:1'),
  threads('63 compute:10 sleep:220'),
  threads('63 nice:-20 compute:25 sleep:200 compute:5'),
  threads('63 nice:20 compute:130'),
  threads('63 create:1 sleep:20 sleep:100', '63 sleep:30 compute:95'),
  threads(
    '63 acquire create:1 create:2 create:3 compute:130 up release',
    '63 acquire release',
    '63 down',
    '63 sleep:20 sleep:100',
  ),
  threads(
    '63 create:1 create:2 create:3 compute:150',
    '63 nice:5 compute:100',
    '63 nice:-5 compute:100',
    '63 nice:20 compute:20',
  ),
];

/** These take too long in real time to be built into the probe. In them the figures grow large and priorities reach 0, or recent_cpu is negative. */
export const longAtMlfqs: readonly Scripts[] = [
  threads(
    '63 create:1 create:2 create:3 create:4 nice:-20 compute:2620',
    ...times(2, () => `63 nice:20 ${times(20, () => 'compute:2 yield').join(' ')}`),
    '63 nice:19 compute:1',
    '63 nice:18 compute:1',
  ),
  threads(`63 nice:-7 sleep:30 ${times(9, () => 'compute:21 sleep:79').join(' ')}`),
];
