import { closest } from 'fastest-levenshtein';
import { SourceError, type Exports } from '../user-module.js';
import type { Compiled } from './compile.js';
import type { ModuleHost } from './host.js';
import type { LoopGuard } from './loop-guard.js';

type Body = Generator<undefined, void> | AsyncGenerator<undefined, void>;

/** A compiled file, ready to be evaluated any number of times. */
export interface Definition extends Omit<Compiled, 'code' | 'columnBeforeEdits'> {
  readonly create: (...parameters: unknown[]) => () => Body;
}

/** One evaluation of one file. */
export interface Instance {
  readonly module: { exports: unknown };
  /** Absent once it has begun to run. */
  pending?: { readonly file: string; readonly body: Body; readonly needs: Instance[]; readonly from: Exports[] };
  /** Present while it is held up by an `await`. */
  waiting?: Promise<unknown>;
}

/** What outlasts a single load. */
export interface Cache {
  readonly host: ModuleHost;
  readonly guard: LoopGuard;
  /** Our own packages by their names, and whatever else is evaluated only once. */
  readonly kept: Map<string, Instance>;
  resolve(id: string, importer: string): string;
  definitionOf(file: string): Definition;
}

/** One load, in the two phases of the standard: every module offers its exports, and then each runs after those that it needs. */
export class Linker {
  private readonly instances = new Map<string, Instance>();

  constructor(private readonly cache: Cache) {}

  async import(file: string): Promise<Instance> {
    const instance = this.linkAll(file);
    for (const wait of this.run(instance)) await wait();
    return instance;
  }

  /** Gives nothing if a module would have to wait. */
  require(file: string): Instance | undefined {
    const instance = this.linkAll(file);
    return this.run(instance).next().done ? instance : undefined;
  }

  /** In a ring of `export *`, a name goes one step further at each round. */
  private linkAll(file: string): Instance {
    const instance = this.link(file);
    const passesOn = (file: string): boolean =>
      this.cache.definitionOf(file).imports.some(({ as }) => as !== undefined);
    const pending = [...this.instances.values()].filter((each) => each.pending && passesOn(each.pending.file));
    const countNames = (): number => pending.flatMap(({ module }) => Object.keys(module.exports as Exports)).length;
    let before: number;
    do {
      before = countNames();
      for (const each of pending) this.connect(each);
    } while (countNames() > before);
    return instance;
  }

  private link(file: string): Instance {
    const { host, kept, guard } = this.cache;
    const known = kept.get(file) ?? this.instances.get(file);
    if (known) return known;
    const native = host.loadNatively?.(file);
    if (native) return kept.set(file, { module: native }).get(file) as Instance;

    const { create, requests } = this.cache.definitionOf(file);
    const instance: Instance = { module: { exports: {} } };
    (host.isInstalled?.(file) ? kept : this.instances).set(file, instance);
    const [needs, from]: [Instance[], Exports[]] = [[], []];
    const resolve = (id: string): string => this.cache.resolve(id, file);
    const meta = host.metaOf?.(file);
    const link = {
      ...{ from, guard, meta: meta ?? {} },
      offer: (getters: Record<string, () => unknown>) => offer(instance, getters),
      import: async (id: unknown) => namespaceOf(await this.import(resolve(String(id)))),
    };
    const require = (id: string): unknown => {
      const required = this.require(resolve(id));
      if (!required) throw new Error(`"${id}" has an await at its top level, so it needs import, not require`);
      return required.module.exports;
    };
    const { module } = instance;
    const body = create(
      module.exports,
      Object.assign(require, { resolve }),
      module,
      meta?.filename,
      meta?.dirname,
      link,
    )();
    void body.next();
    instance.pending = { file, body, needs, from };
    for (const { id, line } of requests) needs.push(this.link(at(file, line, () => resolve(id))));
    this.connect(instance);
    return instance;
  }

  /** Yields the rest of each module that has to wait. */
  private *run(instance: Instance, underWay = new Set<Instance>()): Generator<() => Promise<unknown>, void> {
    if (instance.waiting) yield async () => await instance.waiting;
    if (!instance.pending || underWay.has(instance)) return;
    underWay.add(instance);
    const { file, body, needs, from } = instance.pending;
    for (const needed of needs) yield* this.run(needed, underWay);
    // One that it needs may have asked for it with `require`.
    if (!instance.pending) return;
    this.connect(instance);
    const definition = this.cache.definitionOf(file);
    checkImports(file, definition, from);
    instance.pending = undefined;
    if (!definition.waits) return void body.next();
    yield () => (instance.waiting = Promise.resolve(body.next()).then(() => (instance.waiting = undefined)));
  }

  /** Shows a module what it imports, and passes on what it exports again. CommonJS has names only once it has run. */
  private connect(instance: Instance): void {
    const { file, needs, from } = instance.pending as NonNullable<Instance['pending']>;
    from.splice(0, Infinity, ...needs.map(namespaceOf));
    const { imports } = this.cache.definitionOf(file);
    for (const { from: index, name, as } of imports) {
      const namespace = (): Exports => from[index] as Exports;
      if (as === '*') {
        const hidden = ['default', ...imports.map((each) => each.as)];
        const names = Object.keys(namespace()).filter((each) => !hidden.includes(each));
        offer(instance, Object.fromEntries(names.map((each) => [each, () => namespace()[each]])));
      } else if (as !== undefined && (name === '*' || name in namespace())) {
        offer(instance, { [as]: () => (name === '*' ? namespace() : namespace()[name]) });
      }
    }
  }
}

/** A name that is there already stays. */
function offer({ module }: Instance, getters: Record<string, () => unknown>): void {
  const exports = Object.defineProperty(module.exports as Exports, '__esModule', { value: true });
  for (const [name, get] of Object.entries(getters)) {
    const set = (): never => {
      throw new TypeError(`only the file that declares ${name} may assign to it. Export a function that does`);
    };
    if (!Object.hasOwn(exports, name)) Object.defineProperty(exports, name, { get, set, enumerable: true });
  }
}

/** As an importer sees it. The default export of CommonJS or JSON is the whole of it. */
function namespaceOf({ module: { exports } }: Instance): Exports {
  const members = Object(exports) as Exports;
  return members.__esModule
    ? members
    : Object.defineProperty({ ...members }, 'default', { value: exports, enumerable: false });
}

function checkImports(file: string, { imports, requests }: Definition, from: readonly Exports[]): void {
  for (const { from: index, name, line, mayBeType } of imports) {
    const namespace = from[index] as Exports;
    if (name === '*' || mayBeType || Object.hasOwn(namespace, name)) continue;
    const names = Object.keys(namespace);
    const hint = name === 'default' || names.length === 0 ? '' : ` Did you mean "${closest(name, names)}"?`;
    const what = name === 'default' ? 'default export' : `export named "${name}"`;
    throw new SourceError(`"${requests[index]?.id}" has no ${what}.${hint}`, { file, line });
  }
}

function at<T>(file: string, line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new SourceError((error as Error).message, { file, line });
  }
}
