import { withKinds } from '../src/work/files.js';
import { newWork } from '../src/work/work.js';
import { problemOf } from '../src/worker/loading/problems.js';
import { perform } from '../src/worker/perform.js';

export const filesOf = (texts) => withKinds(Object.entries(texts).map(([name, text]) => ({ name, text })));

/** Does a worker's job in this process. */
export async function job(task, files, settings = {}) {
  const { exercise, simulation } = newWork(files);
  const defaults = ['simulate', 'explore', 'promise'].includes(task)
    ? { ...simulation, input: files[0].name }
    : exercise;
  const [verdicts, warnings] = [[], []];
  const progress = { doing() {}, verdict: (verdict) => verdicts.push(verdict), warn: (slip) => warnings.push(slip) };
  try {
    return {
      answer: await perform({ task, files, settings: { ...defaults, ...settings } }, progress),
      verdicts,
      warnings,
    };
  } catch (error) {
    return { problem: problemOf(error), verdicts, warnings };
  }
}

/** Round robin, with `line` as line 6, inside `pick`. */
export const roundRobin = (
  line = '',
  name = 'priority',
) => `import { defineScheduler, Queue } from '@pintos-ts/kernel-core';
export default defineScheduler({
  name: '${name}',
  create(host) { const ready = new Queue<any>();
    return { enqueue: (thread) => ready.push(thread), pick() {
      ${line}
      return ready.pop(); } }; } });
`;

export const JOBS = 'name,arrival,burst\nlong,0,10\nshort,1,2\n';
