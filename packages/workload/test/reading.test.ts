import { expect, test } from 'vitest';
import { readWorkload } from '../src/index.js';
import { build } from './support.js';

const resultOf = (input, options = {}) => readWorkload(input, options).run(build);
const namesOf = (input, options) => resultOf(input, options).threads.map(({ name }) => name);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const CLEAN = 'name,arrival,burst,priority\nCafé’s,0,8.5,3\nP2,1.25,4,9\n';
const SEMICOLONS = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const THREADS = [
  { name: 'Café’s', priority: 3, steps: [{ run: 8.5 }] },
  { name: 'P2', arrival: 1.25, priority: 9, steps: [{ run: 4 }] },
];
const YAML = `threads:\n${THREADS.map((thread) => `  - ${JSON.stringify(thread)}\n`).join('')}`;

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16LE', utf16(`\ufeff${CLEAN}`)],
  ['UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 with no mark', utf16(CLEAN)],
  ['Windows-1252', Buffer.from(CLEAN.replace('’', '\x92'), 'latin1')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['semicolons and decimal commas', SEMICOLONS],
  ["Excel's sep line", `sep=;\n${SEMICOLONS}`],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['a title', `Exam 2, question 1: CPU time\nJobs\n\n${CLEAN}`],
  ['blank rows', CLEAN.replaceAll('\n', '\n\n,,,\n')],
  ['other headers', CLEAN.replace(/.*/, 'PROCESS,Arrival Time (ms),burst_time_ms,Prio')],
  ['short headers', CLEAN.replace(/.*/, 'pid,A.T.,BT,PR')],
  ['extra columns', CLEAN.replace('name', 'Waiting Time,ID,name').replace(/\n(?=.)/g, '\n7,x,')],
  ['stray spaces', CLEAN.replaceAll(',', ' , ').replace('P2', '  "P2"')],
  ['JSON', JSON.stringify({ threads: THREADS })],
  ['JSON in UTF-16, with a comment', utf16(`\ufeff// jobs\r\n${JSON.stringify({ threads: THREADS })}`)],
  ['YAML', YAML],
])("%s gives the clean file's result", (_, input) => {
  const result = resultOf(input, { filename: 'jobs.txt' });
  expect(result).toEqual(resultOf(CLEAN));
  expect(result.threads.map(({ finish }) => finish)).toEqual([12.5, 5.25]);
});

test('whatever is assumed or ignored is noted', () => {
  expect(readWorkload(CLEAN).notes).toEqual([expect.stringMatching(/^Read as/)]);
  expect(readWorkload(Buffer.from('Titlé\nburst,arrival,colour\n1,,red', 'latin1')).notes).toEqual([
    'Read as: "burst" = burst, "arrival" = arrival; times are in ticks; ' +
      'only passed to the scheduler, as params: "colour"; not jobs: line 1 ("Titlé")',
    expect.stringContaining('Windows-1252'),
    'empty "arrival" cells take the default, first on line 3',
  ]);
});

test('only the burst is required', () => expect(namesOf('burst\n3\n4')).toEqual(['P1', 'P2']));

test('an encoding can be named', () => {
  expect(namesOf(Buffer.from('job,bt\n\xc6,1', 'latin1'), { encoding: 'windows-1251' })).toEqual(['Ж']);
});

test('lowerIsHigher reads p as 63 - p, and the workload says which way it was read', () => {
  expect(resultOf(CLEAN, { lowerIsHigher: true }).threads.map(({ finish }) => finish)).toEqual([8.5, 12.5]);
  expect([true, false].map((lowerIsHigher) => readWorkload(CLEAN, { lowerIsHigher }).priorityOrder)).toEqual([
    'lower-first',
    'higher-first',
  ]);
});

test.each([
  ['job;bt\na;1,125', 1.125],
  ['job,bt\na,1.125', 1.125],
  ['job;bt;at\na;1.125;0.0', 1.125],
])('%j is not ambiguous', (text, cpu) => expect(resultOf(text).threads[0].cpu).toBe(cpu));

test('YAML names and log texts keep their spelling, and numbers their value', () => {
  const result = resultOf(
    'semaphores: { 01: 1 }\nthreads: [{ name: 007, steps: [{ down: 01 }, { run: 1.50 }, { log: 1.50 }] }]',
  );
  expect(result.log).toEqual([{ tick: 1.5, thread: '007', text: '1.50', priority: 31 }]);
});

test('values under params and semaphores are numbers, whatever their keys and however they get there', () => {
  const workload = readWorkload(`
semaphores: { lock: 01, up: 0x1 }
threads:
  - { name: a, params: &p { wait: 2.0, name: 007, log: True, down: '1.0' }, steps: [{ down: lock }, { down: up }] }
  - { name: b, params: { <<: *p, up: 1e1 }, steps: [&s { log: 1.50 }] }
  - { name: c, params: *s, steps: [{ create: { name: 01, params: { lock: 01 }, steps: [] } }] }`);
  const params = {};
  const onBoot = (kernel) => kernel.on('create', ({ thread }) => (params[thread.name] = thread.params));
  const { outcome, log } = workload.run(build, { onBoot });
  const a = { burst: 0, wait: 2, name: 7, log: true, down: '1.0' };
  expect(params).toEqual({ a, b: { ...a, up: 10 }, c: { burst: 0, log: 1.5 }, '01': { burst: 0, lock: 1 } });
  expect([outcome, log[0].text]).toEqual(['finished', '1.50']);
});

test('YAML anchors and merges work', () => {
  expect(namesOf('threads:\n- &a { name: a, steps: [yield] }\n- { <<: *a, name: b }')).toEqual(['a', 'b']);
});

test.each(['w.json', 'w.yaml'])('__proto__ and its kin are ordinary names in %s', (filename) => {
  for (const name of ['__proto__', 'constructor', 'toString']) {
    const text = `{"semaphores": {"X": 1}, "threads": [{"name": "X", "params": {"X": 5},
      "steps": [{"down": "X"}, {"acquire": "X"}, {"signal": "X", "lock": "X"}, {"down": "X"}]}]}`.replaceAll('X', name);
    let params;
    const onBoot = (kernel) => kernel.on('create', ({ thread }) => (params = Object.entries(thread.params)));
    expect(readWorkload(text, { filename }).run(build, { onBoot }).report).toContain(
      `"${name}" waits for semaphore "${name}"`,
    );
    expect(params).toContainEqual([name, 5]);
  }
});
