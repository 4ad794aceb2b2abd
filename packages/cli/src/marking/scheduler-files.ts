import { grade } from '@pintos-ts/pintos-tests';
import { schedulerNameFor } from '@pintos-ts/workbench/whose-code';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { killGroup } from '../system/children.js';
import { LIMITS, MESSAGES_PIPE, type Assignment, type Mark, type Message, type RulesMark } from './mark.js';
import type { Start } from './processes.js';

/** Marks a folder of scheduler files. Each scheduler has a process of its own, so that one cannot spoil the other. */
export async function markFiles(folder: string, assignment: Assignment, start: Start): Promise<Mark> {
  const { suite } = assignment;
  const told = new Map<string, Message[]>();
  for (const name of new Set(suite.map((test) => schedulerNameFor(test, [])))) {
    told.set(name, await testScheduler(folder, name, assignment, start));
  }
  const all = <Key extends keyof Message>(
    key: Key,
    messages = [...told.values()].flat(),
  ): NonNullable<Message[Key]>[] =>
    [...new Set(messages.flatMap((message) => message[key] ?? []))] as NonNullable<Message[Key]>[];

  const results = suite.map((test) => {
    const messages = told.get(schedulerNameFor(test, []));
    const untested = { name: test.name, passed: false, explanation: `Not run: ${all('reason', messages).at(-1)}` };
    return { test, ...(all('test', messages).find(({ name }) => name === test.name) ?? untested) };
  });
  const rulesOf = (name: string): RulesMark => all('rules', told.get(name))[0] ?? { kept: null, report: 'Not judged.' };
  return {
    percent: grade(results, suite).percent,
    files: all('file'),
    tests: results.map(({ name, passed, explanation }) => ({ name, passed, explanation })),
    rules: { priority: rulesOf('priority'), mlfqs: rulesOf('mlfqs') },
    reasons: all('reason'),
    warnings: all('warning'),
  };
}

async function testScheduler(folder: string, name: string, assignment: Assignment, start: Start): Promise<Message[]> {
  const tests = assignment.testFiles.flatMap((file) => ['--tests', file]);
  const words = ['grade-scheduler', name, ...tests, ...(assignment.isHandout ? ['-handout'] : [])];
  const child = start(words, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  const messages: Message[] = [];
  let [doing, lastWords] = ['starting', ''];
  let limitMet: string | undefined;
  function stopAfter(seconds: number, limit: string): NodeJS.Timeout {
    return setTimeout(() => ((limitMet ??= limit), killGroup(child)), seconds * 1000);
  }
  const silence = stopAfter(LIMITS.secondsOfSilence, `hung for ${LIMITS.secondsOfSilence} seconds`);
  const deadline = stopAfter(LIMITS.seconds, `ran out of its ${LIMITS.seconds} seconds`);

  child.stderr?.on('data', (text: Buffer) => (lastWords = (lastWords + text.toString()).slice(-2000)));
  createInterface(child.stdio[MESSAGES_PIPE] as Readable).on('line', (line) => {
    const message = parsed(line);
    silence.refresh();
    if (message.isOutOfMemory) limitMet = `took more than ${LIMITS.megabytes} MB of memory`;
    // A timer that the student's code has set would keep it alive.
    if (message.isDone) killGroup(child);
    if (message.doing === undefined) messages.push(message);
    else doing = message.doing;
  });
  child.on('exit', () => killGroup(child));
  // It cannot start in a folder that we may not enter.
  await once(child, 'close').catch((error: Error) => (lastWords = `error: ${error.message}`));
  for (const timer of [silence, deadline]) clearTimeout(timer);

  if (messages.some(({ isDone }) => isDone)) return messages;
  const complaint = /^.*error\b.*$/im
    .exec(lastWords)?.[0]
    .replace(/^error: /, '')
    .trim();
  const ending = `ended with ${child.signalCode ?? `exit status ${child.exitCode}`}`;
  const reason = `${name} ${limitMet ?? ending} while ${doing}${limitMet === undefined && complaint ? `: ${complaint}` : ''}`;
  // One that is merely slow may well keep the rules.
  const kept = limitMet?.startsWith('ran out') ? null : false;
  return [...messages, { reason, rules: { kept, report: reason } }];
}

/** A process that dies may leave half a line. */
function parsed(line: string): Message {
  try {
    return Object(JSON.parse(line)) as Message;
  } catch {
    return {};
  }
}
