import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { example, file, read } from './support.js';

export const starter = (name) => read(example(`course/src/${name}.ts`));
export const starters = { 'priority.ts': starter('priority'), 'mlfqs.ts': starter('mlfqs') };

/** The starter, with more hooks as its line 11. */
export const starterWith = (name, hooks) => starter(name).replace(/ {6}pick:.*\n/, (pick) => `${pick}${hooks}\n`);

const ours = (name) => readFileSync(join(import.meta.dirname, '../../sched-priority/src', name), 'utf8');

/** A right solution. Its mlfqs keeps all its state in globals, as a port from C would. */
export const right = {
  'priority.ts': ours('index.ts'),
  'donation.ts': ours('donation.ts'),
  'load.ts': `
export let loadAvg = 0;
export function average(count: number) { loadAvg = (59 * loadAvg + count) / 60; }
export default average;`,
  'mlfqs.ts': `
import { defineScheduler, PRI_MAX, Queue, Thread } from '@pintos-ts/kernel-core';
import average, { loadAvg } from './load';
const ready = new Queue<Thread>();
const recent = new Map<Thread, number>();
const key = (thread: Thread) => PRI_MAX - thread.priority;
export default defineScheduler({
  name: 'mlfqs',
  create(host) {
    function recompute(thread: Thread) {
      const priority = Math.trunc(PRI_MAX - recent.get(thread)! / 4 - 2 * thread.nice);
      host.setPriority(thread, Math.max(0, Math.min(PRI_MAX, priority)));
      ready.rekey(thread, key(thread));
    }
    return {
      threadCreated(thread) { recent.set(thread, 0); recompute(thread); },
      enqueue: (thread) => ready.push(thread, key(thread)),
      pick: () => ready.pop(),
      shouldPreempt: (running) => ready.size > 0 && ready.peek()!.priority > running.priority,
      waitKey: key,
      priorityRequested() {},
      niceChanged: recompute,
      loadAvg: () => Math.round(100 * loadAvg),
      recentCpu: (thread) => Math.round(100 * recent.get(thread)!),
      tick(running) {
        if (running) recent.set(running, recent.get(running)! + 1);
        if (host.ticks % host.frequency === 0) {
          average(host.readyCount + (running ? 1 : 0));
          for (const t of host.threads()) recent.set(t, (2 * loadAvg * recent.get(t)!) / (2 * loadAvg + 1) + t.nice);
        }
        if (host.ticks % 4 === 0) for (const thread of host.threads()) recompute(thread);
      },
    };
  },
});`,
};

export function folderOf(name, files) {
  for (const [path, text] of Object.entries(files)) file(`${name}/${path}`, text);
  return name;
}
