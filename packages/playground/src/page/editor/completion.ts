import { snippetCompletion } from '@codemirror/autocomplete';
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import type { Member, Members } from '../base/content.js';
import { element } from '../base/dom.js';
import { Inference, type SyntaxNode } from './inference.js';

/** Completes the contract's members after a dot, and its hooks in the object that `create` returns. */
export const contractCompletion = (members: Members): Extension =>
  javascriptLanguage.data.of({ autocomplete: (context: CompletionContext) => complete(members, context) });

export function complete(members: Members, context: CompletionContext): CompletionResult | null {
  const { state, pos } = context;
  const inference = new Inference(members, state.doc);
  const node = syntaxTree(state).resolveInner(pos, -1);
  const from = context.matchBefore(/\w*/)?.from ?? pos;
  const offer = (options: Completion[]): CompletionResult | null =>
    options.length > 0 ? { from, options, validFor: /^\w*$/ } : null;

  if (['.', '?.', 'PropertyName'].includes(node.name) && node.parent?.name === 'MemberExpression') {
    return offer(inference.membersOf(inference.typeOf(node.parent.firstChild)).map(optionOf));
  }
  const object = objectAround(node);
  if (!object || (from === pos && !context.explicit)) return null;
  const others = inference.namesIn(object).filter((name) => name !== state.sliceDoc(node.from, node.to));
  const missing = inference.membersOf(inference.typeWanted(object)).filter(({ name }) => !others.includes(name));
  const isAlone = state.sliceDoc(pos, state.doc.lineAt(pos).to).trim() === '';
  return offer(missing.map(isAlone ? definitionOf : optionOf));
}

/** The object literal, if the node is where one of its properties begins. */
function objectAround(node: SyntaxNode): SyntaxNode | undefined {
  const holder =
    node.name === 'PropertyDefinition' ? node.parent?.parent : /^[{,]$/.test(node.name) ? node.parent : node;
  return holder?.name === 'ObjectExpression' ? holder : undefined;
}

function optionOf(member: Member): Completion {
  return { label: member.name, type: member.parameters ? 'method' : 'property', boost: 1, info: () => infoOn(member) };
}

function infoOn({ name, signature, doc }: Member): HTMLElement {
  // Doc comments put code between backticks.
  const words = doc.split('`').map((part, index) => (index % 2 ? element('code', {}, part) : part));
  return element('div', {}, element('code', { className: 'signature' }, name, signature), ...words);
}

/** A method is written out, with the cursor in its body. */
function definitionOf(member: Member): Completion {
  const parameters = member.parameters?.map(({ name }) => name).join(', ');
  const template = parameters === undefined ? `${member.name}: #{},` : `${member.name}(${parameters}) {\n\t#{}\n},`;
  return snippetCompletion(template, optionOf(member));
}
