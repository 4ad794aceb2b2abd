// Reads the contract's types into the table from which the editor completes. A compiler would treble the page's size.
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './repository.mjs';

const TYPES = ['SchedulerPlugin', 'SchedulerHooks', 'SchedulerHost', 'Thread', 'LockState', 'Queue'];

/** What a scheduler most likely means by these. */
const TAKEN_AS = { Item: 'Thread', WaitObject: 'LockState' };

/** The table's name for a type, with `[]` if it is many of them. */
function nameOf(type) {
  const [, many, word, brackets] = /^(Iterable<)?(\w*)(\[\])?/.exec(type?.getText() ?? '');
  const name = TAKEN_AS[word] ?? word;
  return TYPES.includes(name) ? `${name}${many || brackets ? '[]' : ''}` : '';
}

function memberOf(symbol, checker) {
  const [{ type, parameters }] = symbol.declarations;
  const takes = parameters?.map((each) => each.getText()).join(', ');
  const gives = type ? `: ${type.getText()}` : '';
  return {
    name: symbol.name,
    signature: `${parameters ? `(${takes})` : ''}${gives}`.replaceAll('<Data>', ''),
    doc: ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' '),
    type: nameOf(type),
    parameters: parameters?.map((each) => ({ name: each.name.getText(), type: nameOf(each.type) })),
  };
}

const isOffered = (symbol) =>
  /^[a-z]/.test(symbol.name) &&
  symbol.name !== 'toJSON' &&
  !(ts.getCombinedModifierFlags(symbol.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  !symbol.getJsDocTags().some(({ name }) => name === 'deprecated' || name === 'internal');

export function members() {
  const folder = join(root, 'packages/kernel-core/src');
  const files = ['types/scheduler.ts', 'types/thread.ts', 'queue/queue.ts'].map((file) => join(folder, file));
  const program = ts.createProgram(files, { noLib: true, types: [], module: ts.ModuleKind.Preserve });
  const checker = program.getTypeChecker();
  const exported = files.flatMap((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  );
  return Object.fromEntries(
    TYPES.map((name) => {
      const type = checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name));
      const offered = type.getProperties().filter(isOffered);
      return [name, offered.map((symbol) => memberOf(symbol, checker))];
    }),
  );
}
