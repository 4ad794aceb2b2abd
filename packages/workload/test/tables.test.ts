import { expect, test } from 'vitest';
import { defineWorkload, readWorkload } from '../src/index.js';
import { build } from './support.js';

const read = (text, options = {}) => readWorkload(text, { ...options, columns: options.columns?.split(',') });
const jobsOf = (text, options) => read(text, options).data().threads;
const stepsOf = (text, options) =>
  jobsOf(text, options).map(({ steps }) => steps.map((step) => Object.entries(step)[0].join(' ')).join(', '));
const prioritiesOf = (cells, options) =>
  jobsOf(`burst,priority\n${cells.map((cell) => `1,${cell}`).join('\n')}`, options).map(({ priority }) => priority);

const MARKDOWN = '| job | arrival | burst |\n|:--|--:|---|\n| x | 0 | 5 |\n| y | 1 | 2.5 |\n';
const SPACES = 'job arrival burst\nx   0       5\ny   1       2.5\n';
const NAMED = 'name,arrival,burst';

test.each([
  ['spaces', SPACES],
  ['spaces under a wordy title', `Each job with its arrival, burst and priority\n\n${SPACES}`],
  ['spaces under a title that is a header', `CPU time\n${SPACES}`],
  ['tabs that only line things up', 'job\tarrival\tburst\nx\t\t0\t5\ny\t1\t\t2.5'],
  ['headers of several words, far apart', 'Process ID  Arrival Time  Burst Time\nx  0  5\ny  1  2.5'],
  ['headers of several words, close together', 'Process Arrival Time (ms) CPU time required (ms)\nx 0 5\ny 1 2.5'],
  ['a header behind #', `#${SPACES}`],
  ['a header behind # and a space, and comments', `# my jobs\n# ${SPACES}# z 2 1\n`],
  ['a CSV header behind #', '# job,arrival,burst\nx,0,5\n# late\ny,1,2.5'],
  ['an underlined header', SPACES.replace('\n', '\n--- ------- -----\n')],
  ['Markdown', MARKDOWN],
  ['Markdown with no outer pipes', MARKDOWN.replace(/^\||\|$/gm, '')],
  ['Markdown in bold, among prose', `# Question 2\n\n${MARKDOWN.replace(/job|x/g, '**$&**')}\nDraw the chart.`],
  ['Markdown in a fence', `\`\`\`markdown\n${MARKDOWN}\`\`\``],
  ['a drawn box', '┌───┬──┐\n│ job │ at │ bt │\n├───┼──┤\n│ x │ 0 │ 5 │\n│ y │ 1 │ 2.5 │\n└───┴──┘'],
  ['a box of dashes', `+---+---+\n${MARKDOWN.replace(/\|:.*/, '+===+===+')}+---+---+`],
  ['CSV in a fence, among prose', 'Here:\n```csv\njob,arrival,burst\nx,0,5\ny,1,2.5\n```\nAny more, 1, 2?'],
  ['a count above the header', `2\n${SPACES}`],
  ['a count below the header', SPACES.replace('\n', '\n2\n')],
  ['a header behind // and a lead-in', `// Format: ${SPACES}`],
  ['a CSV header behind a lead-in', '# Format: job, arrival, burst\nx,0,5\ny,1,2.5'],
  ['headers that name their owner', 'Process,Process Arrival Time,Job length\nx,0,5\ny,1,2.5'],
  ['a header over two rows, with merged cells', 'Job,Arrival,Bursts\n,,CPU\nx,0,5\ny,1,2.5'],
  ['a header that wraps', 'Process,Arrival,CPU\nID,Time,Burst\nx,0,5\ny,1,2.5'],
  ['a Markdown header that goes on below the rule', MARKDOWN.replace('burst', 'Bursts').replace('| x', '|||CPU|\n| x')],
  ['Markdown with breaks and formulas', MARKDOWN.replace('arrival', 'arrival<br>time').replace('2.5', '$$2.5$$')],
  ['a question that goes on below', `${SPACES}\nAll of them arrive by time 1.\na. Draw four Gantt charts.`],
  [
    'LaTeX',
    '\\begin{tabular}{|l|r|r|}\\hline\n\\textbf{Job} & Arrival~time & $C_i$ \\\\ \\hline\nx & 0 & 5 \\\\\n% z & 1 & 1 \\\\\ny & 1 & 2.5\n\\end{tabular}',
  ],
  ['a release with no period', SPACES.replace('arrival', 'Release')],
  ['wcet', SPACES.replace('burst', 'WCET')],
  ['named columns', 'x, 0, 5\ny, 1, 2.5', NAMED],
  ['named columns with spaces, a comment and a count', '# jobs\n2\nx 0 5\ny 1 2.5', NAMED],
  ['named columns with decimal commas', 'x;0;5\ny;1;2,5', NAMED],
  ['named columns in a fence', '```\nx\t0\t5\ny\t1\t2.5\n```', NAMED],
  ['named columns, two of them skipped', '9 5 x CPU 0\n8 2.5 y IO 1', '-,burst,name,-,arrival'],
  ['named columns in place of a header', '| Prozess | Ankunft | Dauer |\n|-|-|-|\n|x|0|5|\n|y|1|2.5|', NAMED],
])('%s', (_, text, columns) => {
  expect(jobsOf(text, { columns })).toEqual([
    { name: 'x', arrival: 0, steps: [{ run: 5 }] },
    { name: 'y', arrival: 1, steps: [{ run: 2.5 }] },
  ]);
});

test.each([
  ['job  burst\nweb server  5', 'web server'],
  ['job burst\n"web server" 5', 'web server'],
  ['job burst\n#1 5', '#1'],
  ['job,burst\n# x,5', '# x'],
  ['|job|burst|\n|-|-|\n|a\\|b|5|', 'a|b'],
  ['job,burst\nCPU,5', 'CPU'],
])('%j has a job called %s', (text, name) => expect(jobsOf(text)).toMatchObject([{ name, steps: [{ run: 5 }] }]));

test.each([
  ['job,burst1,io1,burst2\na,4,1,3\nb,2,,', ['run 4, io 1, run 3', 'run 2']],
  ['job,I/O time,Burst,I/O time\na,3,4,2\nb,0,4,-', ['io 3, run 4, io 2', 'run 4']],
  ['job CPU burst 1 I/O burst 1 CPU burst 2\na 4 1 3\nb 2', ['run 4, io 1, run 3', 'run 2']],
  ['Process ID burst io burst\na 4 1 3', ['run 4, io 1, run 3']],
  ['First CPU burst (ms),I/O (ms),Second CPU burst (ms)\n4,1,3', ['run 4, io 1, run 3']],
  ['Burst (CPU),Burst (I/O),Burst (CPU)\n4,1,3', ['run 4, io 1, run 3']],
  ['Total CPU time,1st CPU,IO_wait,2nd CPU\n7,4,1,3', ['run 4, io 1, run 3']],
  ['Process Burst Time Waiting Time\na 4 0', ['run 4']],
  ['second\tBT\n\t4\nx\t3', ['run 4', 'run 3']],
  ['wcet,io,burst\n9,-,4', ['run 4']],
  ['burst1,burst2\n4,3', ['run 4, run 3']],
  ['burst,io\n4,yes', ['run 4']],
  ['burst,CPU time required\n4,9', ['run 4']],
  ['Execution Time,I/O,CPU,I/O\n10,2,7,1', ['io 2, run 7, io 1']],
  ['CPU1,IO1,CPU2,Burst Time\n2,7,1,3', ['run 2, io 7, run 1']],
  ['Burst,CPU1,CPU2\n3,2,1', ['run 2, run 1']],
  ['Job\tBurst Time\tAT\nCPU Burst\tI/O Burst\tCPU Burst\na\t4\t1\t3\t9', ['run 4, io 1, run 3']],
  ['job  cpu  io  cpu\na    4    1   3\nb    2', ['run 4, io 1, run 3', 'run 2']],
  ['Job Burst Turn around time\na 4 4', ['run 4']],
  ['burst,Submit\n4,-', ['run 4']],
  ['Jobs\nburst\n4', ['run 4']],
  ['cpu,io,cpu\n3,2,1', ['run 3, io 2, run 1']],
  ['CPU before I/O,io_len,Next CPU burst,Time for I/O\n4,1,3,2', ['run 4, io 1, run 3, io 2']],
  ['#io,burst\n1,4\nN/A,3', ['io 1, run 4', 'run 3']],
  ['burst,I/O?\n4,1', ['run 4']],
  ['burst,io\n4,disk1', ['run 4']],
])('the steps of %j', (text, steps) => expect(stepsOf(text)).toEqual(steps));

const shapeOf = ({ name, arrival, steps, period, deadline }) =>
  [name, arrival, ...steps.flatMap(Object.values), period && `T${period}`, deadline && `D${deadline}`]
    .filter((part) => part !== undefined)
    .join(' ');

test.each([
  ['Task,C,T\na,750µs,2 ms\nb,1 000 µs,4 ms', 'a 0 750 T2000 D2000, b 0 1000 T4000 D4000', 'one tick is 1 µs'],
  ['job arrival burst\na 2 1 ms\nb 3 2 ms', 'a 2 1, b 3 2', 'one tick is 1 ms'],
  ['arrival (s),burst (ms)\n1,2', 'P1 1000 2'],
  [`burst\n${'1 s\n'.repeat(99)}5 ms`, expect.stringMatching(/^P1 0 1000, .* P100 0 5$/)],
  ['Task Ci Ti Di\nT1 1 4 3', 'T1 0 1 T4 D3', '"Di" = relative deadline'],
  ['Process,Period T,Computation Time C,Priority P\na,50,12,1', 'a 0 12 T50 D50'],
  ['Job,Arrival,Exec,Ending deadline\nA,10,20,110', 'A 10 20 D100', '= absolute deadline'],
  ['Proceso,Tiempo de llegada,Ráfaga,E/S,Rafaga\nA,1,3,2,1', 'A 1 3 2 1'],
  ['Processo,Chegada,Duração\nA,1,3', 'A 1 3'],
  ["Tâche;Date d'arrivée;Capacité;Période;Échéance\nA;2;1;4;3", 'A 2 1 T4 D3'],
  ['Prozess Ankunftszeit CPU-Zeit E/A-Zeit\nA 1 3 2', 'A 1 3 2'],
  ['job,burst\na,3\nb,4\nΣ,7\nAverage waiting time,2', 'a 0 3, b 0 4', 'not jobs: line 4 ("Σ 7"), line 5'],
  ['job,burst\na,3\nb,4\n,7', 'a 0 3, b 0 4', 'not jobs: line 4'],
  ['job,burst\na,3\nContext switch,1', 'a 0 3', '--switch-cost'],
  ['job,arrival,burst\na,0,3\nCS,,1\nDispatcher latency,,1', 'a 0 3', '--switch-cost'],
  ['Task,C,T\na,1,4\nU,0.25,\nHyperperiod,,4', 'a 0 1 T4 D4', 'not jobs: line 3 ("U 0.25"), line 4'],
  ['Task,C,T\nT,1,4\nU,2,', 'T 0 1 T4 D4, U 0 2'],
  ['Task,C,T,D\na,1,4,3\nU,2,8,', 'a 0 1 T4 D3, U 0 2 T8 D8'],
  ['job,burst\nU,3\nCS,1', 'U 0 3, CS 0 1'],
  ['Task,WCET (ms),Min. inter-arrival time (ms)\na,1,4', 'a 0 1 T4 D4'],
  ['Tarea,Cómputo,Período,Fecha límite\na,1,4,3', 'a 0 1 T4 D3'],
  ['Prozess,Dauer,Periodenlänge\na,1,4', 'a 0 1 T4 D4'],
  ['job,arrival,burst\na,0,3\nQ,2,1', 'a 0 3, Q 2 1'],
  ['Process,P1,P2,Total\nArrival,0,1,\nBurst,5,3,8', 'P1 0 5, P2 1 3', 'jobs run across'],
  ['A 7 1\nB 5 2\nC 7 7', 'A 7 1, B 5 2, C 7 7', 'column 1 = name', NAMED],
  ['Task,C,T\ncpu,1,4\nio,2,8', 'cpu 0 1 T4 D4, io 0 2 T8 D8'],
  ['job,arrival,burst\nP,1,3\nQ,,2\nR,1,1', 'P 1 3, Q 0 2, R 1 1'],
  ['# arrival CPU time\nx 1 5', 'P1 1 5'],
  ['id,burst,memory\nC,6,3\nD,8,1', 'C 0 6, D 0 8'],
  ['arrival,burst\n1,3\n7,6\n,9\n6,1', 'P1 1 3, P2 7 6, P3 0 9, P4 6 1'],
  ['id Duration IO Burst\na 8 7', 'a 0 8 7', '"IO Burst" = io'],
  ['Job,C,D\nArrival,0,1\nBurst,3,2', 'C 0 3, D 1 2'],
  ['   A  B  C\nC  1  2  3\nT  4  6  12', 'A 0 1 T4 D4, B 0 2 T6 D6, C 0 3 T12 D12'],
  ['{"jobs": [{"id": 7, "burstTime": 3}, {"id": 8, "burstTime": 1, "arrivalTime": 2}]}', '7 0 3, 8 2 1'],
  ['job,burst\na,"2,3"', 'a 0 2.3', 'the one number 2.3'],
  ['Työ,Alku,Kesto,Takaraja\nx,2,3,7', 'x 2 3 D5', '"Alku" = arrival', 'name,arrival,burst,due'],
])('the exam table %j', (text, jobs, note = 'Read as', columns = undefined) => {
  expect(jobsOf(text, { columns }).map(shapeOf).join(', ')).toEqual(jobs);
  expect(read(text, { columns }).notes.join('\n')).toContain(note);
});

test.each([
  ['Quantum,2,\njob,arrival,burst\na,0,3', 2],
  ['job arrival burst\na 0 3\nTQ 2', 2],
  ['job,burst (ms)\na,3\nTime quantum = 2 time units.', 2],
  ['job,burst\na,3 s\nQ = 500 ms', 500],
  ['{"quantum": 2, "jobs": [{"burst": 3}]}', 2],
  ['Q = 2\nburst\n3\nQ = 4', undefined],
])('the quantum of %j', (text, quantum) => expect([read(text).quantum, jobsOf(text).length]).toEqual([quantum, 1]));

test('any other column is a param', () => {
  const text = '#kind;burst;weight;Waiting Time;__proto__;kind;big\nCPU;1,5;2,5;;true;x;1.500';
  expect(Object.entries(jobsOf(text)[0].params)).toEqual([
    ['kind', 'CPU'],
    ['weight', 2.5],
    ['__proto__', true],
    ['big', '1.500'],
  ]);
});

test('priorities keep their order, and words are never flipped', () => {
  for (const lowerIsHigher of [false, true])
    expect(prioritiesOf(['Low', 'HIGH', 'normal', 'medium'], { lowerIsHigher })).toEqual([21, 41, 31, 31]);
  expect(prioritiesOf([139, -5, 100, 139, 0.5])).toEqual([32, 29, 31, 32, 30]);
  expect(prioritiesOf([139, 100, 120], { lowerIsHigher: true })).toEqual([30, 32, 31]);
});

test.each([64, 65, 500])('%d different priorities stay in order', (count) => {
  const workload = read(`burst,priority\n${Array.from({ length: count }, (_, i) => `1,${100 + i}`).join('\n')}`);
  const jobs = workload.data().threads;
  const priorities = jobs.map(({ priority }) => priority);
  expect(priorities).toEqual(priorities.toSorted((a, b) => a - b));
  expect([new Set(priorities).size, priorities[0], priorities.at(-1)]).toEqual([64, 0, 63]);
  expect(workload.priorityColumn).toBe(count > 64 ? 'tied' : 'exact');
  expect(jobs.map(({ params }) => params?.priorityRank)).toEqual(jobs.map((_, i) => (count > 64 ? i : undefined)));
});

test.each([
  ['2\nx 5\ny 1', 'not jobs: line 1 ("2")', 'name,burst'],
  ['Jobs\nx 5', 'not jobs: line 1 ("Jobs")', 'name,burst'],
  [`${MARKDOWN}Why?`, 'not jobs: line 5'],
  ['burst,io\n1,2', '"burst" = burst, "io" = io'],
  ['burst,io,burst\n1,,2', 'empty "io" cells are no steps, first on line 2'],
  ['burst,ioBound\n1,1', '"ioBound" is not read as a length of I/O'],
  ['Start,burst\n1,2', 'every job arrives at 0'],
  ['burst,,priority\n1,2,3', 'columns left out: column 2'],
  ['job,burst\na,1\n# b,2', '"# b" is read as a job'],
  ['burst,Priority (1 = highest)\n1,2', 'give --lower-is-higher'],
  ['burst,priority\n1,low', 'priorities are words'],
  ['burst,priority\n1,99\n1,70', 'those from 70 to 99 are renumbered from 30 to 31'],
  ['burst,burstStart\n1,2', 'columns left out: "burstStart"'],
])('%j is noted', (text, note, columns) => expect(read(text, { columns }).notes.join('\n')).toContain(note));

test.each([
  ['x, 2, 5\ny, 7, 2', '--columns'],
  ['Työ,Kesto,Alku\nx,3,0\ny,4,2', '--columns name,burst,arrival'],
  ['B 5 2\nC 7 7\nD 1 2', '--columns'],
  ['Task,C,P\na,1,4', '--columns name,burst,period'],
  ['Task Ci Ti\nτ 1 1 4\nτ 2 2 6', '--columns -,name,burst,period'],
  ['Job,a_i,C_i,d_i\nx,0,1,2\ny,2,2,5', '--columns name,arrival,burst,due'],
  ['Process Arrival Burst Memory needed\nA 10 20 110', '"Burst", "Memory". To name'],
  ['Job;A;B\nBurst;1.500;2', 'is ambiguous'],
  ['Proceso,CPU,Inicio E/S\nA,5,2', '"Inicio E/S" is about I/O'],
  [`burst${',x'.repeat(1000)}\n1`, 'at most 1000 columns'],
  ['7,CPU,4\n8,9,1', '--columns'],
  ['Task,CPU,4,1\nx,IO,3,2', '--columns'],
  ['Job 1 0 5\nJob 2 1 3', '--columns'],
  ['Jobs\nx 0 5', '--columns'],
  ['job arrival burst priority\nx 0 5 1\ny 5 1', 'line 3: expected 4 cells, as in the header, but got 3'],
  ['job  arrival  cpu  io\nx             3    2', 'none may be left out'],
  ['x  0  3  2\ny     3  2', 'line 2: expected 4 cells', 'name,arrival,burst,io'],
  ['x 4 20x\ny 2 25', 'line 1, column "burst": expected a number', NAMED],
  ['Process\nBurst Time\n1\n5\n2\n3', '--columns'],
  ['job,at,burst,priority\nx,0,,\ny,1,2,3', 'line 2, column "burst"'],
  ['job,burst,remark\nx,1\ny,,It runs the nightly backup.', 'line 3, column "burst"'],
  ['Arrival  CPU\nTime     Burst\n4  3', 'line 1: the header seems to take two lines'],
  ['Interarrival time,Service time\n2,5', 'has the gaps between arrivals'],
  ['job\tburst\tpriority\nx\t\t3', 'line 2, column "burst": expected a number, but the cell is empty'],
  ['job\tburst\tio\nx\t\t3', 'the cell is empty'],
  ['job, burst\nx, 1,5', 'needs quotes'],
  ['burst\n1,5', 'needs quotes'],
  ['job burst\nx 5\nweb server 1', 'A cell with a space in it needs quotes'],
  ['3\nx 5\ny 1', 'line 1: a lone number should be the number of jobs, but it is 3 and 2 follow', 'name,burst'],
  ['2\n5\n1', '2 could be a job or the number of jobs', 'burst'],
  ['x,0,5', 'expected at most 2 cells, as in --columns', 'name,burst'],
  ['x 0 five\ny 1 2', 'line 1, column "burst": expected a number', NAMED],
  ['x,0,5', '--columns: unknown column "arival"', 'name,arival,burst'],
  ['threads: []', '--columns is for job tables', NAMED],
  ['cpu1,cpu2,io1\n1,2,3', '"io1" stands after "cpu2"'],
  ['burst1,disk1,burst2\n1,2,3', 'could both be the burst'],
  ['burst,io,I/O time\n1,2,3', 'could both be the I/O'],
  ['burst,I/O start,I/O duration\n9,2,3', '"I/O start" may change what "I/O duration" means'],
  ['burst1,io1,burts2,io2\n1,2,3,4', 'could both be the I/O'],
  ['burst1,io1,bursst2\n1,2,3', 'Did you mean "burst"?'],
  ['burst,iostart,iotime\n9,2,3', '"iostart" may change what "iotime" means'],
  ['burst,io,Number of bursts\n9,2,3', '"Number of bursts" may change'],
  ['burst,ioFrequency\n9,2', '"ioFrequency" is about I/O, but is not its length'],
  ['burst,I/O (start)\n9,2', 'is not its length'],
  ['burst,#I/O\n9,2', 'is not its length'],
  ['burst  I/O bursts\n9  2,3', 'may set off decimals or several bursts'],
  ['burst,I/O %\n9,20', '"I/O %" is a share'],
  ['burst,io\n9,"[2, 3]"', 'column "io": expected a number'],
  ['Total CPU time,CPU burst,I/O\n10,2,7', '"Total CPU time" is not the sum'],
  ['Burst,CPU1,IO1,CPU2\n9,2,7,1', 'could both be the burst'],
  ['burst,io\n1,-2', 'column "io": expected a number of ticks'],
  ['job,burst,io\nx,,2', 'column "burst": expected a number, but the cell is empty'],
  ['burst,io\n6e8,6e8', 'line 2: the workload passes its limit here'],
  ['burst,priority\n1,high\n1,3', 'line 3, column "priority": expected all words or all numbers'],
  ['burst,priority\n1,urgent', 'expected a number, or high, medium or low'],
  ['burst,priority\n1,100\n1,', 'line 3, column "priority": expected a priority'],
  [Buffer.from('%PDF-1.7'), 'Save it as CSV'],
  [Buffer.from([0xd0, 0xcf, 0x11, 0xe0]), 'Save it as CSV'],
  [Buffer.from([0x7f, 0x45, 0xc3, 0xa9, 0xff, 0, 0, 0]), 'Save it as CSV'],
])('%j is refused', (text, message, columns) => {
  expect(() => read(text, { columns })).toThrow(
    expect.objectContaining({ name: 'WorkloadError', message: expect.stringContaining(message) }),
  );
});

test('a row past the limit is refused', () => {
  expect(() => read(`burst\n1\n2\n\n${'1\n'.repeat(999_999)}`)).toThrow('line 1000003: the workload passes its limit');
});

test.each([
  'job,at,burst,io,burst,priority,nice,tickets,colour\na,0,3,2,1,low,2,5,red\nb,1,4,,,high,,,',
  'threads: [{ name: 01, count: 2, steps: [{ run: 2 }, { io: 1 }, yield] }]',
])("a workload's data makes the same workload", (text) => {
  const workload = read(text);
  expect(defineWorkload(workload.data()).run(build)).toEqual(workload.run(build));
});

test.each([
  ['burst,priority,arrival,nice\n1,31,2,0\n1,,2,', []],
  ['burst,priority,arrival\n1,3,0\n1,4,1', ['prioritiesDiffer', 'arrivalsDiffer']],
  ['burst,io,nice,period\n1,3,1,9', ['hasIo', 'hasNice', 'hasDeadlines']],
  ['C,T,D\n1,3,2', ['hasDeadlines', 'hasOwnDeadlines']],
  [
    'threads: [{ name: a, steps: [{ repeat: 2, steps: [{ create: { name: b, priority: 1, steps: [{ setNice: 1 }] } }] }] }]',
    ['prioritiesDiffer', 'arrivalsDiffer', 'hasNice'],
  ],
])('the features of %j', (text, expected) => {
  const features = read(text).features();
  expect(Object.keys(features).filter((key) => features[key] === true)).toEqual(expected);
});
