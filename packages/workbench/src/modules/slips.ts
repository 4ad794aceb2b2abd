import type { LockState, Scheduler, SchedulerHost, Thread } from '@pintos-ts/kernel-core';
import { ANSWERS } from '@pintos-ts/testkit/internal';
import type * as Ast from 'acorn';
import { full } from 'acorn-walk';
import { distance } from 'fastest-levenshtein';
import type { Slip } from '../user-module.js';
import { lineOf } from './declarations.js';

// A plugin is run without a type check, so these everyday mistakes would show only as a wrong schedule.

/** Each hook, and whether it must return something. */
const HOOKS: Record<keyof Scheduler, boolean> = { ...ANSWERS, sliceClock: false, withdraw: false };
const FIELDS: readonly (keyof Thread | keyof LockState | keyof SchedulerHost)[] = [
  ...(['isIdle', 'status', 'priority', 'basePriority', 'nice', 'params', 'ticks', 'cpuTime', 'waitingOn'] as const),
  ...(['wakeTick', 'affinity', 'data', 'holder', 'firstWaiter', 'frequency', 'readyCount', 'threads'] as const),
  ...(['setPriority', 'setNice', 'closesTick', 'runningOn', 'reschedule'] as const),
];

/** Of our API and JavaScript's, and close to one of those. */
const OTHER_NAMES = ['thread', 'stats', 'getPriority', 'getNice', 'priorities', 'waiting', 'running'];

interface Member {
  readonly name: string;
  readonly node: Ast.Node;
  readonly value: Ast.AnyNode | null | undefined;
}

export function slipsIn(trees: ReadonlyMap<string, Ast.Program>): Slip[] {
  const files = [...trees].map(([file, tree]) => ({ file, ...survey(tree) }));
  const read = new Set(files.flatMap(({ reads }) => reads.map(({ name }) => name)));
  const defined = new Set(files.flatMap(({ definitions }) => definitions));

  return files.flatMap(({ file, objects, reads, functions }) => {
    const slips: Slip[] = [];
    const note = (node: Ast.Node, message: string): unknown => slips.push({ file, line: lineOf(node), message });
    for (const { members, isLiteral, hasSpread } of objects) {
      const names = members.map(({ name }) => name);
      const holdsHooks =
        names.includes('enqueue') || names.includes('pick') || (hasSpread && !names.includes('create'));
      for (const { name, node, value } of members) {
        const isUsed = read.has(name);
        const body = value?.type === 'Identifier' ? functions.get(value.name) : value;
        if (isLiteral && names.includes('create') && Object.hasOwn(HOOKS, name) && !isUsed) {
          note(
            node,
            `${name} stands beside create, where the kernel ignores it. Put it in the object that create returns`,
          );
        } else if (holdsHooks && Object.hasOwn(HOOKS, name)) {
          const givesData = name === 'threadCreated' && (read.has('data') || isUsed);
          if (body && 'params' in body && (body.async || body.generator)) {
            note(node, `${name}() is ${body.async ? 'async' : 'a generator'}, but a hook must be a plain function`);
          } else if ((HOOKS[name as keyof Scheduler] || givesData) && forgetsToReturn(body, name === 'pick')) {
            note(node, `${name}() has no return${givesData ? ', so thread.data will be undefined' : ''}`);
          }
        } else if (holdsHooks && !isUsed && body?.type.includes('Function')) {
          const meant = nearMiss(
            name.replace(/^(on|get)(?=[A-Z])/, ''),
            Object.keys(HOOKS).filter((hook) => !names.includes(hook)),
          );
          if (meant) note(node, `${name} is no hook. Did you mean ${meant}?`);
        }
      }
    }
    for (const { name, node } of reads) {
      const isKnown = defined.has(name) || [...FIELDS, ...Object.keys(HOOKS), ...OTHER_NAMES].includes(name);
      const meant = isKnown ? undefined : nearMiss(name, FIELDS);
      if (meant) note(node, `nothing here has a member "${name}". Did you mean "${meant}"?`);
    }
    return slips.sort((a, b) => a.line - b.line);
  });
}

/** The same but for its case and underscores, or for a letter or two. A short name is near too many others. */
function nearMiss(given: string, names: readonly string[]): string | undefined {
  const typed = given.toLowerCase().replaceAll('_', '');
  const sorted = (word: string): string => [...word].sort().join('');
  return names.find((name) => {
    const [right, allowed] = [name.toLowerCase(), name.length >= 10 ? 2 : name.length >= 5 ? 1 : 0];
    const edits = distance(typed, right);
    return edits <= allowed || (edits === 2 && sorted(typed) === sorted(right));
  });
}

/** An empty body is taken as meant, and so is one that only throws. */
function forgetsToReturn(value: Ast.AnyNode | null | undefined, evenIfEmpty: boolean): boolean {
  if (!value || !('params' in value) || value.body.type !== 'BlockStatement') return false;
  let hasResult = value.body.body.length === 0 && !evenIfEmpty;
  full(value.body, (node) => (hasResult ||= node.type === 'ReturnStatement' && !!node.argument));
  return !hasResult && value.body.body.at(-1)?.type !== 'ThrowStatement';
}

interface Survey {
  /** Object literals and classes. */
  readonly objects: { members: Member[]; isLiteral: boolean; hasSpread: boolean }[];
  /** The members that are read, as in `thread.priority` and `{ priority }`, and those that are given a value. */
  readonly reads: Omit<Member, 'value'>[];
  readonly definitions: string[];
  readonly functions: Map<string, Ast.AnyNode>;
}

function survey(tree: Ast.Program): Survey {
  const { objects, reads, definitions, functions }: Survey = {
    objects: [],
    reads: [],
    definitions: [],
    functions: new Map(),
  };
  const membersOf = (list: readonly Ast.AnyNode[]): Member[] =>
    list.flatMap((node) =>
      'computed' in node && 'key' in node && !node.computed && node.key.type === 'Identifier'
        ? { name: node.key.name, node, value: node.value }
        : [],
    );
  const propertyOf = (node: Ast.AnyNode): string | undefined =>
    node.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier'
      ? node.property.name
      : undefined;

  full(tree, (node) => {
    if (node.type === 'ObjectExpression' || node.type === 'ClassBody') {
      const list = node.type === 'ClassBody' ? node.body : node.properties;
      const hasSpread = list.some(({ type }) => type === 'SpreadElement');
      objects.push({ members: membersOf(list), isLiteral: node.type === 'ObjectExpression', hasSpread });
      definitions.push(...membersOf(list).map(({ name }) => name));
    } else if (node.type === 'MemberExpression') {
      const name = propertyOf(node);
      // A workload's params may have any name.
      if (name !== undefined && propertyOf(node.object) !== 'params') reads.push({ name, node: node.property });
    } else if (node.type === 'ObjectPattern') reads.push(...membersOf(node.properties));
    else if (node.type === 'AssignmentExpression') definitions.push(propertyOf(node.left) ?? '');
    else if (node.type === 'FunctionDeclaration' && node.id) functions.set(node.id.name, node);
    else if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init)
      functions.set(node.id.name, node.init);
  });
  // A variable may be exported, and then read as a member of its module.
  return { objects, reads, definitions: [...definitions, ...functions.keys()], functions };
}
