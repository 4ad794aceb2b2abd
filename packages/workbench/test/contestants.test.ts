import { readWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { openBench } from '../src/bench.js';
import { furtherSchedulers } from '../src/bundled.js';
import { defaultSchedulers } from '../src/contestants.js';

test.each([
  ['burst,period\n1,4\n1,6', [], 'edf rm', []],
  ['burst,period,deadline\n1,4,4\n1,6,6', [], 'edf rm', []],
  ['burst,period,deadline\n1,4,4\n1,6,2', [], 'edf rm dm', []],
  ['burst,queue\n1,1\n1,2', [], 'mlq', []],
  ['burst,queue\n1,1\n1,1', [], '', []],
  ['burst,queue\n1,system\n1,batch', [], '', []],
  ['burst,queue\n1,1\n1,2', ['-quanta=2,4'], 'mlfq mlq', []],
  ['burst,queue\n1,1\n1,2', ['-quanta=2,0'], 'mlq', ['note: mlfq is left out, because it cannot take -quanta=2,0']],
])('to the usual eight, compare on %j with %j adds "%s"', async (text, flags, added, notes) => {
  const chosen = defaultSchedulers(await openBench({ flags }), readWorkload(text));
  expect([chosen.names.slice(8).join(' '), chosen.notes]).toEqual([added, notes]);
});

test('the real-time schedulers leave -donate to a plugin that has it', () => {
  const owners = (...given) =>
    furtherSchedulers(...given).flatMap(({ name, flags = [] }) =>
      flags.some((flag) => flag.name === 'donate') ? name : [],
    );
  expect(owners([])).toEqual(['edf', 'rm', 'dm']);
  const mine = { name: 'mine', flags: [{ name: 'donate' }] };
  expect(owners([mine])).toEqual([]);
  expect(owners([mine], ['-sched=rm'])).toEqual(['rm']);
});
