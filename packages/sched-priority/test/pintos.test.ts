import { defineKernel } from '@pintos-ts/kernel-core';
import { runTests } from '@pintos-ts/pintos-tests';
import { describePintosTests } from '@pintos-ts/pintos-tests/vitest';
import { expect, test } from 'vitest';
import { priority } from '../src/index.js';

const patterns = ['alarm-*', 'priority-*'];
describePintosTests(defineKernel({ schedulers: [priority()] }), { patterns });

/** The results that fail when some of the real scheduler's hooks are replaced. */
function failuresWith(sabotage) {
  const create = (host) => {
    const real = priority().create(host);
    return { ...real, ...sabotage(real, host) };
  };
  return runTests(defineKernel({ schedulers: [{ ...priority(), create }] }), { patterns }).filter(
    ({ passed }) => !passed,
  );
}
const names = (results) => results.map(({ test }) => test.name);

test('without nested donation, the nest and chain tests fail', () => {
  const failures = failuresWith((real) => ({
    lockWaited: (lock) => lock.holder.waitingOn?.kind !== 'lock' && real.lockWaited(lock),
  }));
  expect(names(failures)).toEqual(['priority-donate-nest', 'priority-donate-chain']);
});

test('when set-priority loses a donation, the lower test fails, with a diff', () => {
  const failures = failuresWith(() => ({ priorityRequested: undefined }));
  expect(names(failures)).toEqual(['priority-donate-lower']);
  expect(failures[0].fault).toContain(
    '- Main thread should have priority 41.  Actual priority: 41.\n+ Main thread should have priority 41.  Actual priority: 21.',
  );
});

test('last in, first out among equals fails the fifo test', () => {
  const failures = failuresWith(() => {
    const ready = [];
    const top = () => Math.max(...ready.map((thread) => thread.priority));
    return {
      enqueue: (thread) => ready.push(thread),
      pick: () =>
        ready.splice(
          ready.findLastIndex((thread) => thread.priority === top()),
          1,
        )[0],
      shouldPreempt: (running) => top() > running.priority,
    };
  });
  expect(names(failures)).toEqual(['priority-fifo']);
});
