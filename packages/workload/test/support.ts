import { defineKernel } from '@pintos-ts/kernel-core';
import { classic, hrrn, mlfq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { edf, rm } from '@pintos-ts/sched-realtime';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineWorkload } from '../src/index.js';

export const build = defineKernel({
  schedulers: [
    priority(),
    mlfqs(),
    ...classic(),
    priorityNp(),
    priorityP(),
    priorityRr(),
    hrrn(),
    mlfq(),
    edf(),
    rm(),
    cfs(),
  ],
});
/** Each with a seed of its own, so that a property's few runs under each add up to many different workloads. */
export const seededSchedulers = build.schedulers.map(({ name }, seed) => [name, seed]);
export const run = (data, flags = [], options = {}) => defineWorkload(data).run(build, { flags, ...options });

export const recorded = ['pintos.jsonl', 'ostep.jsonl'].flatMap((name) =>
  readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line)),
);

export const stretches = ({ timeline }) =>
  timeline.map(({ thread, start, end }) => `${thread} ${start}-${end}`).join(', ');
