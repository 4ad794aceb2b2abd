import { defineKernel } from '@pintos-ts/kernel-core';
import { runTests } from '@pintos-ts/pintos-tests';
import { describePintosTests } from '@pintos-ts/pintos-tests/vitest';
import { expect, test } from 'vitest';
import { mlfqs } from '../src/index.js';

const patterns = ['mlfqs-*'];
describePintosTests(defineKernel({ schedulers: [mlfqs()] }), { patterns });
describePintosTests(defineKernel({ schedulers: [mlfqs()] }), { patterns, flags: ['-inherit'] });

const failuresOf = (create) =>
  runTests(defineKernel({ schedulers: [{ ...mlfqs(), create }] }), { patterns }).filter(({ passed }) => !passed);
const names = (results) => results.map(({ test }) => test.name);

test('nice with the wrong sign fails the nice tests, with a table', () => {
  const failures = failuresOf((host) => {
    const real = mlfqs().create(host);
    return {
      ...real,
      niceChanged(thread) {
        host.setNice(thread, 0 - thread.nice);
        real.niceChanged(thread);
      },
    };
  });
  // In mlfqs-load-avg, main asks for nice -20 so as to report on time.
  expect(names(failures)).toEqual(['mlfqs-load-avg', 'mlfqs-nice-2', 'mlfqs-nice-10']);
  expect(failures[1].fault).toMatch(/thread +actual +expected\n +0 +\d+\.00 +1904\.00 +too low/);
});

test('counting idle in the load fails the tests that idle', () => {
  const failures = failuresOf((host) => {
    let idling = false;
    const get = (_, key) =>
      key === 'readyCount' ? host.readyCount + Number(idling) : (host[key].bind?.(host) ?? host[key]);
    const real = mlfqs().create(new Proxy({}, { get }));
    return {
      ...real,
      tick(running) {
        idling = !running;
        real.tick(running);
      },
    };
  });
  expect(names(failures)).toEqual(['mlfqs-load-1', 'mlfqs-recent-1']);
});
