import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { solutionFor } from '../../testkit/test/solutions/cases.js';
import { judgeLog } from '../src/index.js';
import { basics } from '../src/workloads/basics.js';
import { workloadOf } from '../src/workloads/workload.js';
import { builtInLog, play } from './player.js';

// The logs are of version 1, which must always open. They are from QEMU, and a C solution of ours with planted bugs.
const recorded = (name) => readFileSync(new URL(`logs/${name}.txt`, import.meta.url), 'utf8');
const rulesIn = (log) => judgeLog(log).findings.map(({ rule }) => rule);

describe('a recorded log', () => {
  it('of a right kernel passes, and says what was seen at work', () => {
    const { passed, sets, summary } = judgeLog(recorded('right'));
    expect({ passed, seen: sets[0].seenAtWork }).toEqual({ passed: true, seen: [1, 2, 3, 4, 5, 6, 7] });
    expect(summary).toContain('Not seen from outside');
  });

  it('gives each bug once, the everyday one first, and the panic that ends it', () => {
    const { findings, summary } = judgeLog(recorded('three-bugs'));
    expect(findings.map(({ rule }) => rule)).toEqual([4, 7, 'panic']);
    expect(findings[0].report).toMatch(/timer_sleep \(1\)[^]*Seen: .*kept the CPU[^]*Required: [^]*Rule 4[^]*A guess/);
    expect(summary).toContain('The panic ended the log');
    expect(rulesIn(recorded('two-bugs-mlfqs'))).toEqual([10, 3]);
  });

  it('is judged by the handout alone if asked', () => {
    expect(judgeLog(recorded('three-bugs'), { sets: ['priority-handout'] }).findings.map(({ rule }) => rule)).toEqual([
      'panic',
    ]);
    expect(() => judgeLog(recorded('right'), { sets: ['mlfqs'] })).toThrow('a boot without -mlfqs');
  });
});

describe('reading a log', () => {
  const twice = [workloadOf('20 create:1', '40')].flatMap((each) => [each, each]);
  const log = play(solutionFor('priority', ['create does not give way']), 'priority', twice);
  const lines = log.split('\n');

  it.each([
    ['CRLF', log.replaceAll('\n', '\r\n')],
    ['boot messages', `Loading...\n${log}Powering off...\n`],
    ['indentation', log.replace(/^/gm, '    ')],
    ['UTF-16', Buffer.from(`\ufeff${log}`, 'utf16le')],
    ['UTF-16, big end first', Buffer.from(`\ufeff${log}`, 'utf16le').swap16()],
    ['half a last line', log.slice(0, -6)],
  ])('takes %s', (_, text) => {
    expect(rulesIn(text)).toEqual([3]);
  });

  it.each([
    ['a changed digit', log.replace('0 0 4 20', '0 0 4 21'), /^line 3: .*damaged/],
    ['a lost line', lines.toSpliced(3, 1).join('\n'), /^line 4: .*missing/],
    ['a lost start', lines.slice(1).join('\n'), /^line 1: the log's start is missing/],
    ['a later version', log.replace('version 1', 'version 2'), /^line 1: .*version 2.*Update/],
    ['some other text', 'Boot complete.\n', /no log of the probe/],
  ])('refuses %s', (_, text, message) => {
    expect(() => judgeLog(text)).toThrow(message);
  });

  it('does not believe a fault that shows in only one of the two runs', () => {
    const { findings, passed, sets } = judgeLog(
      play(solutionFor('priority', ['create does not give way']), 'priority', twice.slice(1)),
    );
    expect({ findings, passed, inconclusive: sets[0].inconclusive }).toEqual({
      findings: [],
      passed: false,
      inconclusive: 1,
    });
  });

  it('neither passes nor fails a log that just stops', () => {
    const { passed, findings, summary } = judgeLog(recorded('right').slice(0, 9000));
    expect({ passed, findings }).toEqual({ passed: false, findings: [] });
    expect(summary).toContain('stops early');
  });
});

it.each([
  ['priority', priority()],
  ['mlfqs', mlfqs()],
])('passes the bundled %s on the built-in workloads', (policy, plugin) => {
  expect(judgeLog(builtInLog(plugin, policy))).toMatchObject({ passed: true, findings: [] });
});

it('follows the timer frequency that the log gives', () => {
  expect(judgeLog(play(mlfqs(), 'mlfqs', [basics.mlfqs, workloadOf('63 compute:130')], { frequency: 50 })).passed).toBe(
    true,
  );
});
