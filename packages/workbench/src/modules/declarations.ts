import type * as Ast from 'acorn';
import { analyze } from 'eslint-scope';
import type { Edits } from './edits.js';

/** A name that is taken from another module. `*` is the whole of it. */
export interface Import {
  /** An index into `requests`. */
  readonly from: number;
  readonly name: string;
  readonly line: number;
  /** What it is passed on as, if it is exported again. `*` passes on every name. */
  readonly as?: string;
  /** TypeScript passes on a type just as it does a value, so that name need not exist. */
  readonly mayBeType?: boolean;
}

export interface Declarations {
  /** The modules that it names, in order. */
  readonly requests: readonly { readonly id: string; readonly line: number }[];
  readonly imports: readonly Import[];
  /** Absent if it has no `export` at all. */
  readonly exports: readonly (readonly [name: string, variable: string])[] | undefined;
  /** Each use of an imported name, by its place in the text. */
  readonly uses: ReadonlyMap<number, Import>;
}

const DEFAULT = '__default';

export const lineOf = (node: Ast.Node): number => node.loc?.start.line ?? 1;
const nameOf = (node: Ast.Identifier | Ast.Literal): string => ('name' in node ? node.name : String(node.value));

/** Reads a module's `import` and `export` declarations, and takes them out of its text. */
export function readDeclarations(tree: Ast.Program, edits: Edits, hasTypes: boolean): Declarations {
  const variables = variablesOf(tree);
  const linked = tree.body.flatMap((node) => ('source' in node && node.source ? { node, source: node.source } : []));
  const indexOf = (node: Ast.Node): number => linked.findIndex((each) => each.node === node);
  const [imports, exports]: [Import[], [string, string][]] = [[], []];
  const bindings = new Map<string, Import>();
  /** The names in `export { a, b }`, which are no uses. */
  const listed = new Set<number>();

  for (const node of tree.body) {
    if (node.type !== 'ImportDeclaration') continue;
    for (const each of node.specifiers) {
      const whole = each.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : whole;
      bindings.set(each.local.name, { from: indexOf(node), name, line: lineOf(each) });
    }
    edits.replace(node, ';');
  }

  for (const node of tree.body) {
    if (node.type === 'ExportDefaultDeclaration') {
      exports.push(['default', nameDefault(node, edits)]);
    } else if (node.type === 'ExportAllDeclaration') {
      imports.push({
        from: indexOf(node),
        name: '*',
        line: lineOf(node),
        as: node.exported ? nameOf(node.exported) : '*',
      });
      edits.replace(node, ';');
    } else if (node.type === 'ExportNamedDeclaration') {
      const { declaration, specifiers, source } = node;
      for (const { name, declarations } of variables)
        if (declarations.includes(declaration)) exports.push([name, name]);
      for (const { local, exported } of specifiers) {
        const taken = source
          ? { from: indexOf(node), name: nameOf(local), line: lineOf(local) }
          : bindings.get(nameOf(local));
        if (taken) imports.push({ ...taken, as: nameOf(exported), mayBeType: hasTypes });
        else exports.push([nameOf(exported), nameOf(local)]);
        listed.add(local.start);
      }
      edits.replace({ start: node.start, end: declaration?.start ?? node.end }, ';');
    }
  }

  const uses = new Map<number, Import>();
  for (const { name, references } of variables) {
    const taken = bindings.get(name);
    if (!taken) continue;
    const places = references.filter((start) => !listed.has(start));
    for (const start of places) uses.set(start, taken);
    imports.push({ ...taken, mayBeType: hasTypes && places.length === 0 });
  }
  return {
    requests: linked.map(({ source }) => ({ id: String(source.value), line: lineOf(source) })),
    imports,
    exports: tree.body.some(({ type }) => type.startsWith('Export')) ? exports : undefined,
    uses,
  };
}

/** Those at the module's top level: the nodes that declare each, and the places that refer to it. */
function variablesOf(tree: Ast.Program): { name: string; declarations: unknown[]; references: number[] }[] {
  if (tree.sourceType !== 'module') return [];
  const { scopes } = analyze(tree as never, { ecmaVersion: 2022, sourceType: 'module', fallback: 'iteration' });
  return (scopes.find(({ type }) => type === 'module')?.variables ?? []).map(({ name, defs, references }) => ({
    name,
    declarations: defs.flatMap(({ node, parent }): unknown[] => (parent ? [node, parent] : [node])),
    references: references.map(({ identifier }) => identifier.range?.[0] ?? -1),
  }));
}

/** Makes `export default ...` an ordinary declaration, and returns its variable. */
function nameDefault({ start, end, declaration }: Ast.ExportDefaultDeclaration, edits: Edits): string {
  const after = (pattern: RegExp, from: number): number =>
    from + (pattern.exec(edits.code.slice(from))?.[0].length ?? 0);
  const keywords = { start, end: after(/^export[^]*?default/, start) };
  const id =
    declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration' ? declaration.id : null;
  if (id || declaration.type === 'FunctionDeclaration') {
    edits.replace(keywords, ';');
    // It stays a declaration, so that it exists before the module has run.
    if (!id) edits.insert(after(/^(\/\*[^]*?\*\/|\/\/.*|[^(])*/, declaration.start), DEFAULT);
  } else {
    edits.replace(keywords, `;const ${DEFAULT} =`);
    edits.insert(end, ';');
  }
  return id?.name ?? DEFAULT;
}
