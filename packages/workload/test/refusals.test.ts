import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_FILE_BYTES, readWorkload } from '../src/index.js';
import { build } from './support.js';

const steps = (text) => `threads: [{ name: a, steps: [${text}] }]`;
const nested = (depth) => steps(`${'{ repeat: 1, steps: ['.repeat(depth)}${'] }'.repeat(depth)}`);
/** Each level holds nine loops over the level before. */
const aliasBomb = (times) =>
  `threads:\n- { name: t0, steps: &a0 [yield] }\n${Array.from(
    { length: 20 },
    (_, i) => `- { name: t${i + 1}, steps: &a${i + 1} [${`{ repeat: ${times}, steps: *a${i} },`.repeat(9)}] }\n`,
  ).join('')}`;

test.each(
  [
    [' \n', 'f: the file is empty'],
    [steps('{ aquire: l }'), 'f: threads[0].steps[0]: unknown step "aquire". Did you mean "acquire"?'],
    [steps('yeild'), 'Did you mean "yield"?'],
    [steps('{ set_priority: 3 }'), 'Did you mean "setPriority"?'],
    [steps('{ wait: c, lok: l }'), 'unknown key "lok". Did you mean "lock"?'],
    [steps('{ wait: c }'), 'steps[0]: expected the key "lock"'],
    [steps('{ run: 1, sleep: 1 }'), 'one step to an item'],
    [steps('{ run: -1 }'), 'steps[0].run: expected a number of ticks from 0 to 1000000000, got -1'],
    [steps('{ run: .nan }'), 'got NaN'],
    [steps('{ run: 1e-12 }'), "the clock's resolution"],
    [steps('{ sleep: 1.5 }'), 'expected an integer'],
    [`semaphores: { items: 0 }\n${steps('{ up: item }')}`, 'undeclared semaphore "item". Did you mean "items"?'],
    [steps('{ up: constructor }'), 'undeclared semaphore "constructor"'],
    ['threads: [{ name: a, priorty: 1, steps: [] }]', 'threads[0]: unknown key "priorty". Did you mean "priority"?'],
    ['threads: [{ name: a, params: { tickets: 0 }, steps: [] }]', 'params.tickets: expected an integer from 1'],
    ['threads: [{ name: a, count: 2, steps: [] }, { name: a-2, steps: [] }]', 'threads[1].name: duplicate name "a-2"'],
    ['threads: []', 'at least one thread'],
    ['threads:\n  - name: a\n    name: b', 'f: line 3'],
    [`${steps('')}\n---\n${steps('')}`, 'single document'],
    ['{"threads": [\n{"name": "a" "steps": []}]}', 'line 2, column 14: not valid JSON: comma expected'],
    ['{"threads": [], "threads": []}', 'duplicate key "threads"'],
    ['[1]', 'expected a mapping'],
    ['name,burst\n\n"a\nb",1\nc,-4', 'line 5, column "burst": expected a number of ticks'],
    ['"name","burst"\n" a ","1"\n"b,""c""\nd",2\n"a",3', 'line 5, column "name": duplicate name "a"'],
    ['name,burst\na,1\na,2', 'line 3, column "name": duplicate name "a"'],
    ['name,burst\n9,1\n10,1\n2,1\n3,1\n9,1', 'line 6, column "name": duplicate name "9"'],
    ['name,burst\n,1', 'line 2, column "name": expected a name'],
    ['name,burst\na', 'line 2, column "burst": expected a number'],
    ['name,burst\na,8 kg', 'expected a number'],
    ['name,burst\na,0x10', 'expected a number'],
    ['name,burst\na,1,5', 'a decimal comma too, needs quotes'],
    ['name,burst\na,"1,500"', '"1,500" is ambiguous'],
    ['name;burst\na;1.500', 'write 1500 or 1.5000'],
    ['name,burst\n"a,1\nb,2', 'line 2: quoted field unterminated'],
    ['name,burst,nice\na,1,21', 'column "nice": expected an integer from -20 to 20, got 21'],
    ['name,burst,CPU time\na,1,2', 'could both be the burst'],
    ['name,Arival,burst\na,1,2', 'Did you mean "arrival"?'],
    ['arrival,burst\n1 s,2 ms\n3,4 ms', 'line 3, column "arrival": 3 has no unit'],
    ['name,arrival\na,1', 'expected a column "burst"'],
    ['name,burst\n', 'at least one job'],
    [Buffer.from('name,burst\n\xc3\xa9,1\n\xe9,2', 'latin1'), 'line 3: expected UTF-8'],
    ['P1,0,8', 'expected a header row'],
    [Buffer.from('PK\x03\x04'), 'Save it as CSV'],
    [new Uint8Array(MAX_FILE_BYTES + 1), 'at most 64 MB'],
    ['threads: [{ name: a, count: 1000001, steps: [] }]', 'from 1 to 1000000'],
    ['threads: [{ name: a, count: 9, steps: [] }, { name: b, count: 999999, steps: [] }]', 'at most 1,000,000 threads'],
    [nested(33), 'at most 32 deep'],
    ['threads: [{ name: a, steps: &s [{ repeat: 1, steps: *s }] }]', 'at most 32 deep'],
    ['['.repeat(100_000), 'nested too deep'],
    [steps('{ repeat: 100000, steps: [{ repeat: 100000, steps: [] }] }'), 'at most 1,000,000,000 steps'],
    [steps('{ repeat: 2, steps: [{ sleep: 600000000 }] }'), 'at most 1,000,000,000 ticks'],
    [steps('{ create: b }'), 'steps[0].create: expected a mapping'],
    [steps('{ create: { name: b, arrival: 1, steps: [] } }'), 'steps[0].create: unknown key "arrival"'],
    [steps('{ create: { name: b, steps: [{ rnu: 1 }] } }'), 'steps[0].create.steps[0]: unknown step "rnu"'],
    [steps('{ create: { name: a, steps: [] } }'), 'threads[0].steps[0].create.name: duplicate name "a"'],
    ['threads: [{ name: a, count: 2, steps: [{ create: { name: a, steps: [] } }] }]', 'duplicate name "a-1"'],
    [steps('{ repeat: 1000000, steps: [{ create: { name: b, steps: [] } }] }'), 'at most 1,000,000 threads'],
    [steps('{ repeat: 2, steps: [{ create: { name: b, steps: [{ run: 6e8 }] } }] }'), 'at most 1,000,000,000 ticks'],
    ['threads: [{ name: a, steps: &s [{ create: { name: b, steps: *s } }] }]', 'at most 32 deep'],
    [steps('{ interrupt: -1 }'), 'steps[0].interrupt: expected a number of ticks'],
    [steps('{ interrupt: 1, up: s }'), 'steps[0].up: undeclared semaphore "s"'],
    [steps('{ interrupt: 1, down: s }'), 'one step to an item'],
    [steps('{ repeat: 1000001, steps: [{ interrupt: 1 }] }'), 'at most 1,000,000 interrupts'],
    ['threads: [{ name: a, affinity: [], steps: [] }]', 'threads[0].affinity: expected a list of at least one CPU'],
    ['threads: [{ name: a, affinity: 0, steps: [] }]', 'such as [0]'],
    ['threads: [{ name: a, affinity: [0, 64], steps: [] }]', 'affinity[1]: expected an integer from 0 to 63, got 64'],
    [aliasBomb(1), 'once aliases and counts are expanded'],
    [aliasBomb(0), 'once aliases and counts are expanded'],
  ].map(([input, message]) => ({ input, message })),
)('$message', ({ input, message }) => {
  expect(() => readWorkload(input, { filename: 'f' })).toThrow(
    expect.objectContaining({ name: 'WorkloadError', message: expect.stringContaining(message) }),
  );
});

test('what is just within the limits is accepted, without unrolling', () => {
  expect(readWorkload(nested(32)).run(build).outcome).toBe('finished');
  expect(
    readWorkload(steps('{ repeat: 1000000000, steps: [{ run: 1 }] }')).run(build, { timeLimit: 1 }).summary.end,
  ).toBe(100);
});

test.each([
  ['f.csv', 'Title\nname,arrival,burst,priority,tickets\n"a,b",0,8.5,3,10\nc,1,4,1,20\n'],
  ['f.txt', '# job  Arrival Time  burst1  io1  burst2  kind\n2\na  0  8.5  3  1  x\n"b c"  1  4  -  -  y\n'],
  [
    'f.md',
    'Jobs\n```\n| job | io | burst | priority |\n|---|--:|-|-|\n| a | 1 | 2 | high |\n| b | 0 | 3 | low |\n```\n',
  ],
  ['f.tsv', 'Job\tAT\tBurst Time\nCPU\tI/O\tCPU\na\t0\t2\t1\t3\nb\t1\t4\tN/A\nFind the mean waiting time.\n'],
  ['f.dat', '2\na 0 8 139\nb 1 4 100\n', ['name', '-', 'burst', 'priority']],
  [
    'f.yaml',
    'semaphores: { s: 2 }\nthreads:\n  - &t\n    name: a\n    steps: [{ down: s }, { io: 1 }, yield, { repeat: 2, steps: [{ run: 1.50 }] }]\n  - { <<: *t, name: b }\n',
  ],
  [
    'f.json',
    '{"semaphores": {"s": 1}, "threads": [{"name": "a", "count": 2, "params": {"x": 1}, "steps": [{"up": "s"}]}]}',
  ],
])('damage to %s gives a workload that runs, or a clean refusal', (filename, sample, columns) => {
  const scraps = [
    '',
    '"',
    ',',
    ';',
    '\n',
    ':',
    '[',
    ']',
    '{',
    '}',
    '-',
    '*t',
    '&t ',
    '!!set ',
    'null',
    '1e999',
    '__proto__',
    '? ',
    ' ',
    '|',
    '#',
    '```',
  ];
  const insertion = fc.oneof(
    fc.constantFrom(...scraps).map((scrap) => Buffer.from(scrap)),
    fc.uint8Array({ maxLength: 3 }),
  );
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), insertion);
  const seen = new Set();
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), fc.boolean(), (edits, named) => {
      const bytes = edits.reduce(
        (old, [at, cut, added]) => Buffer.concat([old.subarray(0, at), added, old.subarray(at + cut)]),
        Buffer.from(sample),
      );
      try {
        seen.add(readWorkload(bytes, { columns, ...(named && { filename }) }).run(build, { timeLimit: 1 }).outcome);
      } catch (error) {
        if (error.name !== 'WorkloadError') throw error;
        seen.add('refused');
      }
    }),
    { seed: 7, numRuns: 400 },
  );
  expect([...seen]).toEqual(expect.arrayContaining(['finished', 'refused']));
  expect(seen).not.toContain('panic');
});
