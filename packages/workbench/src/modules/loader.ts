import { SourceError, type Exports, type LoadedModule, type Slip } from '../user-module.js';
import { compile } from './compile.js';
import type { ModuleHost } from './host.js';
import { librariesFor } from './libraries.js';
import { Linker, type Cache, type Definition, type Instance } from './linker.js';
import { LoopGuard } from './loop-guard.js';
import { parseFile, type Parsed } from './parse.js';
import { slipsIn } from './slips.js';

/** Evaluates one of the user's files as often as it is asked to. Each file is found, read and compiled only once. */
export class Loader implements LoadedModule, Cache {
  readonly guard = new LoopGuard();
  readonly kept = new Map<string, Instance>();
  private readonly borrowed = { created: new Set<string>(), read: new Set<string>() };
  private readonly found = new Map<string, string>();
  private readonly definitions = new Map<string, Definition>();
  private readonly trees = new Map<string, Parsed['tree']>();

  constructor(
    readonly host: ModuleHost,
    private readonly entry: string,
  ) {
    const libraries = librariesFor((name) => this.borrowed.created.add(name));
    for (const [name, exports] of Object.entries(libraries)) this.kept.set(name, { module: { exports } });
  }

  get files(): string[] {
    return [...this.definitions.keys()];
  }

  get waits(): boolean {
    return [...this.definitions.values()].some(({ waits }) => waits);
  }

  async load(): Promise<Exports> {
    return (await new Linker(this).import(this.entry)).module.exports as Exports;
  }

  loadNow(): Exports {
    return new Linker(this).require(this.entry)?.module.exports as Exports;
  }

  takeBorrowed(): string[] {
    const names = new Set([...this.borrowed.created, ...this.borrowed.read]);
    this.borrowed.created.clear();
    return [...names];
  }

  slips(): Slip[] {
    return slipsIn(this.trees);
  }

  limitLoops(milliseconds: number, progress?: () => unknown): void {
    this.guard.limit(milliseconds, progress);
  }

  resolve(id: string, importer: string): string {
    if (id.startsWith('@pintos-ts/') && this.kept.has(id)) return id;
    const key = `${id}\0${importer}`;
    if (!this.found.has(key)) this.found.set(key, this.host.resolve(id, importer));
    return this.found.get(key) as string;
  }

  definitionOf(file: string): Definition {
    if (!this.definitions.has(file)) this.definitions.set(file, this.define(file));
    return this.definitions.get(file) as Definition;
  }

  private define(file: string): Definition {
    const { host } = this;
    const text = host.read(file);
    const bundled = host.bundledIn?.(file);
    if (bundled !== undefined) this.borrowed.read.add(bundled);
    const parsed = parseFile(file, /\.json$/i.test(file) ? asModule(file, text) : text, host.translate);
    if (!host.isInstalled?.(file)) this.trees.set(file, parsed.tree);
    const { code, columnBeforeEdits, ...rest } = compile(file, parsed);
    const origin = { columnBeforeEdits, mapOfTypes: parsed.mapOfTypes };
    return { ...rest, create: host.evaluate(code, file, origin) as Definition['create'] };
  }
}

function asModule(file: string, json: string): string {
  const text = json.replace(/^\ufeff/, '');
  try {
    JSON.parse(text);
  } catch (error) {
    throw new SourceError(`${file} is not JSON: ${(error as Error).message}`);
  }
  return `module.exports = JSON.parse(${JSON.stringify(text)});`;
}
