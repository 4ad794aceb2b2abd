import { CompletionContext } from '@codemirror/autocomplete';
import { javascript } from '@codemirror/lang-javascript';
import { ensureSyntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { defineKernel, defineScheduler } from '@pintos-ts/kernel-core';
import { describe, expect, test } from 'vitest';
import { members } from '../build/members.mjs';
import { complete } from '../src/page/editor/completion.js';

const table = members();
const namesOf = (type) => table[type].map(({ name }) => name);

/** What is offered with the cursor at the ‸. */
function offered(text, explicit = false) {
  const parsed = EditorState.create({ doc: text.replace('‸', ''), extensions: javascript({ typescript: true }) });
  ensureSyntaxTree(parsed, parsed.doc.length, Infinity);
  const result = complete(table, new CompletionContext(parsed.update({}).state, text.indexOf('‸'), explicit));
  return result?.options.map(({ label }) => label);
}

const scheduler = (hooks, body = '') => `export default defineScheduler({
  name: 'mine',
  create(h) {
    const ready = new Queue<Thread>();
    ${body}
    return {
      ${hooks}
    };
  },
});`;

test('the table has the doc comments, and only members that a real host has', () => {
  expect(table.SchedulerHost.find(({ name }) => name === 'frequency').doc).toBe('Ticks per second.');
  expect(table.SchedulerHooks.find(({ name }) => name === 'slice').signature).toBe('(thread: Thread): number');
  let host;
  const spy = defineScheduler({ name: 'spy', create: (given) => ((host = given), { enqueue() {}, pick() {} }) });
  defineKernel({ schedulers: [spy] }).boot();
  expect(namesOf('SchedulerHost').filter((name) => !(name in host))).toEqual([]);
  expect(namesOf('Queue')).toContain('rekey');
  expect(namesOf('Queue')).not.toContain('heap');
});

describe('after a dot', () => {
  test.each([
    ['SchedulerHost', scheduler('tick() { h.‸ }')],
    ['SchedulerHost', scheduler('', 'h.setP‸')],
    ['SchedulerHost', 'export function help(host) { host.‸ }'],
    ['SchedulerHost', 'const help = (x: Required<SchedulerHost<Data>>) => x.‸'],
    ['Thread', scheduler('enqueue: (t) => ready.push(t, -t.‸),')],
    ['Thread', scheduler('enqueue(a, why) {\n a.pri‸\n },')],
    ['Thread', scheduler('lockWaited(l, w) { w.‸ },')],
    ['Thread', scheduler('lockWaited(l) { l.holder?.‸ },')],
    ['Thread', scheduler('shouldPreempt: (r) => (ready.peek() ?? r).‸,')],
    ['Thread', scheduler('pick() { const next = ready.pop()!; next.‸ },')],
    ['Thread', scheduler('tick() { for (const each of h.threads()) each.‸ },')],
    ['Thread', scheduler('tick() { for (const each of ready) { each.‸ } },')],
    ['Thread', scheduler('', 'function refresh(x: Thread<Data> | undefined) { x.‸ }')],
    ['Thread', scheduler('', 'const keyOf = (thread) => thread.‸')],
    ['LockState', scheduler('lockAcquired(l) { l.‸ },')],
    ['Queue', scheduler('pick: () => ready.‸')],
  ])('%s: %#', (type, text) => expect(offered(text)).toEqual(namesOf(type)));

  test.each([
    ['the reason for an enqueue', scheduler('enqueue(thread, host) { host.‸ }')],
    ["a thread's data", scheduler('enqueue(thread) { thread.data.‸ }')],
    ["a program's kernel calls", 'export default function* main({ thread }) { thread.‸ }'],
    ['a comment', scheduler('', '// h.‸')],
    ['a string', scheduler('', "const a = 'h.‸';")],
    ['a ring of declarations', 'const a = b, b = a; a.‸'],
    ["a type of the user's", 'function f(thread: constructor) { thread.‸ }'],
  ])('nothing for %s', (_, text) => expect(offered(text)).toBeUndefined());
});

describe('in an object', () => {
  const hooks = namesOf('SchedulerHooks');

  test('that create returns, the hooks that it lacks', () => {
    expect(offered(scheduler('sho‸'))).toEqual(hooks);
    expect(offered('defineScheduler({ create: (host) => ({ sho‸ }) })')).toEqual(hooks);
    const lacking = hooks.filter((name) => name !== 'pick');
    expect(offered(scheduler('pick: () => ready.pop(),\n sho‸'))).toEqual(lacking);
    expect(offered(scheduler('sho‸\n pick: () => ready.pop(),'))).toContain('shouldPreempt');
    expect(offered(scheduler('pick: () => ready.pop(),\n ‸'), true)).toEqual(lacking);
    expect(offered(scheduler('pick: () => ready.pop(),\n ‸'))).toBeUndefined();
  });

  test('beside create, no hook', () => {
    const names = offered("defineScheduler({ name: 'a', sho‸ })");
    expect(names).toContain('create');
    expect(names).not.toContain('shouldPreempt');
  });

  test('of any other kind, nothing', () => {
    expect(offered(scheduler('threadCreated: () => ({ sho‸ }),'))).toBeUndefined();
    expect(offered(scheduler('pick: sho‸'))).toBeUndefined();
  });
});
