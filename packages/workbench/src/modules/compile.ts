import type * as Ast from 'acorn';
import { ancestor } from 'acorn-walk';
import { readDeclarations, type Declarations, type Import } from './declarations.js';
import { Edits } from './edits.js';
import type { Origin } from './host.js';
import { isTypeScript, type Parsed } from './parse.js';

// JavaScript's own loader evaluates a module only once, and a page cannot import text at all. So a module is rewritten
// as a generator function. Up to its `yield` it only offers its exports, which is what lets modules import each other.

export interface Compiled extends Pick<Declarations, 'requests' | 'imports'>, Pick<Origin, 'columnBeforeEdits'> {
  /** The text of a function of `PARAMETERS`, which returns the generator function. */
  readonly code: string;
  /** Whether it has an `await` outside every function. */
  readonly waits: boolean;
}

const PARAMETERS = 'exports, require, module, __filename, __dirname, __link';

export function compile(file: string, { code, tree }: Parsed): Compiled {
  const edits = new Edits(code);
  const { requests, imports, exports, uses } = readDeclarations(tree, edits, isTypeScript(file));
  let waits = false;

  function noteWait(_node: Ast.Node, _state: unknown, ancestors: Ast.Node[]): void {
    waits ||= !ancestors.some(({ type }) => type.includes('Function'));
  }
  function guardLoop({ body }: { body: Ast.Node }): void {
    edits.insert(body.start, '{ if (--__link.guard.turnsLeft < 0) __link.guard.check(); ');
    edits.insert(body.end, ' }');
  }
  function rewriteUse(node: Ast.Node, _state: unknown, ancestors: Ast.Node[]): void {
    const used = uses.get(node.start);
    if (used && node.type === 'Identifier') edits.replace(node, liveReference(node as Ast.Identifier, used, ancestors));
  }

  ancestor(tree, {
    Identifier: rewriteUse,
    Pattern: rewriteUse,
    ImportExpression: ({ start }) => edits.replace({ start, end: start + 'import'.length }, '__link.import'),
    MetaProperty: (node) => node.meta.name === 'import' && edits.replace(node, '__link.meta'),
    AwaitExpression: noteWait,
    WhileStatement: guardLoop,
    DoWhileStatement: guardLoop,
    ForStatement: guardLoop,
    ForOfStatement(node, state, ancestors) {
      guardLoop(node);
      if (node.await) noteWait(node, state, ancestors);
    },
  });

  const getters = exports?.map(([name, local]) => `[${JSON.stringify(name)}]: () => ${local}`);
  const [opening, closing] =
    tree.sourceType === 'module'
      ? [`'use strict'; ${getters ? `__link.offer({ ${getters.join(', ')} });` : ''} yield; `, '']
      : ['yield; (function () {', '}).call(exports);'];
  const head = `(function (${PARAMETERS}) { return ${waits ? 'async ' : ''}function* () {${opening}`;
  const compiled = `${head}${edits.apply()}\n${closing}} })`;

  function columnBeforeEdits(line: number, column: number): number {
    const origin = edits.originOf(startOfLine(compiled, line) + column - 1 - head.length);
    return Math.max(1, origin - startOfLine(code, line) + 1);
  }
  return { code: compiled, requests, imports, waits, columnBeforeEdits };
}

const startOfLine = (text: string, line: number): number =>
  text.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, 0);

/** Reads the other module's variable as that is now. */
function liveReference(node: Ast.Identifier, { from, name }: Import, ancestors: readonly Ast.Node[]): string {
  const member = name === '*' ? '' : /^[\w$]+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
  const reference = `__link.from[${from}]${member}`;
  const parent = ancestors.at(-2) as Ast.AnyNode;
  if (parent.type === 'Property' && parent.shorthand) return `${node.name}: ${reference}`;
  if (!(('callee' in parent && parent.callee === node) || ('tag' in parent && parent.tag === node))) return reference;
  // A function that is called by its name gets no `this`. A line that began with "(" would continue the one before.
  const beginsStatement = ancestors.some(({ type, start }) => type === 'ExpressionStatement' && start === node.start);
  return `${beginsStatement ? '0, ' : ''}(0, ${reference})`;
}
