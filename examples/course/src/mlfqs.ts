import { defineScheduler, Queue, type Thread } from '@pintos-ts/kernel-core';

export default defineScheduler({
  name: 'mlfqs',
  description: 'my 4.4BSD scheduler',
  create(_host) {
    const ready = new Queue<Thread>();
    return {
      enqueue: (thread) => ready.push(thread),
      pick: () => ready.pop(),
    };
  },
});
