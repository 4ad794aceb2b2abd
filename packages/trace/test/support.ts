import { defineKernel } from '@pintos-ts/kernel-core';
import { tests } from '@pintos-ts/pintos-tests';
import { classic } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { record } from '../src/index.js';

export const build = defineKernel({ schedulers: [priority(), mlfqs(), ...classic()] });

export function traced(program, flags = [], options = {}) {
  const kernel = build.boot(flags);
  const trace = record(kernel, options);
  kernel.run(program.threads ? defineWorkload(program).program : program);
  return trace;
}

/** Runs threads that are each `{ name, run or body, at, priority, affinity }`. `body` is given the API and `shared(api)`. */
export function tracedOn(boot, threads, { flags = [], schedulers = build.schedulers, shared = () => {} } = {}) {
  const kernel = defineKernel({ schedulers }).boot(flags, boot);
  const trace = record(kernel);
  const result = kernel.run({
    arrivals(api) {
      const things = shared(api);
      return threads.map(({ run, body, ...rest }) => ({
        ...rest,
        body: () => (body ? body(api, things) : api.cpu.compute(run)),
      }));
    },
  });
  return Object.assign(trace, { result });
}

export function tracedTest(name) {
  const { main, flags } = tests.find((test) => test.name === name);
  return traced(main, flags);
}

export const job = (name, run, more = {}) => ({ name, steps: [{ run }], ...more });
export const locked = (lock, ...steps) => [{ acquire: lock }, ...steps, { release: lock }];

export const inversion = {
  threads: [
    { name: 'low', priority: 10, steps: locked('bus', { run: 10 }) },
    { name: 'high', arrival: 4, priority: 30, steps: locked('bus', { run: 2 }) },
    job('medium', 20, { arrival: 6, priority: 20 }),
  ],
};
