import { PRI_DEFAULT, stackSchedulers } from '@pintos-ts/kernel-core';
import { cfs } from '@pintos-ts/sched-fair';
import { priority } from '@pintos-ts/sched-priority';

/**
 * As in Linux: threads above the default priority run by strict priority, and the rest share what is left by nice. A
 * fair thread that holds a lock which a real-time one wants is lifted into the real-time class, with the waiter's
 * priority.
 */
export default stackSchedulers({
  name: 'realtime-over-fair',
  classes: [
    { label: 'realtime', plugin: priority(), takes: (thread) => thread.basePriority > PRI_DEFAULT },
    { label: 'fair', plugin: cfs() },
  ],
});
