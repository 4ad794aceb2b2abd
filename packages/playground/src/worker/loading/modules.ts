import { libraries } from '@pintos-ts/workbench/libraries';
import type { Exports, UserModule } from '@pintos-ts/workbench/user-module';
import { importedFile, type NamedText } from '../../work/files.js';
import { compile, type Compiled } from './compile.js';

/** The user's files, as modules. */
export class Modules {
  private readonly files: readonly NamedText[];
  private readonly compiled = new Map<NamedText, Compiled>();

  constructor(files: readonly NamedText[]) {
    this.files = files;
  }

  /** `onLoad` is told before any of the file's code runs. */
  moduleOf(file: NamedText, onLoad: () => void): UserModule {
    return { source: file.name, load: () => (onLoad(), this.load(file)) };
  }

  /** Evaluates a file and those that it imports: each once, and afresh at every call. */
  private async load(entry: NamedText): Promise<Exports> {
    const modules = new Map<NamedText, { exports: Exports }>();
    const start = (file: NamedText): unknown => {
      const module = { exports: {} };
      modules.set(file, module);
      return this.codeOf(file).run.call(module.exports, module.exports, require, module);
    };
    const require = (id: string): unknown => {
      if (Object.hasOwn(libraries, id)) return libraries[id as keyof typeof libraries];
      const file = this.resolve(id);
      if (!file) throw new Error(notFound(id));
      if (!modules.has(file)) start(file);
      return modules.get(file)?.exports;
    };

    // `require` cannot wait, so the modules that do go first.
    for (const file of this.importsOf(entry)) {
      if ((file === entry || this.codeOf(file).waits) && !modules.has(file)) await start(file);
    }
    return modules.get(entry)?.exports as Exports;
  }

  private resolve(id: string): NamedText | undefined {
    return id.startsWith('.') ? importedFile(this.files, id) : undefined;
  }

  private codeOf(file: NamedText): Compiled {
    if (!this.compiled.has(file)) this.compiled.set(file, compile(file));
    return this.compiled.get(file) as Compiled;
  }

  /** The file and all that it imports, each after what it needs. */
  private importsOf(file: NamedText, seen = new Set<NamedText>()): NamedText[] {
    if (seen.has(file)) return [];
    seen.add(file);
    const imported = this.codeOf(file).imports.flatMap((id) => this.resolve(id) ?? []);
    return [...imported.flatMap((each) => this.importsOf(each, seen)), file];
  }
}

function notFound(id: string): string {
  return id.startsWith('.')
    ? `Cannot import "${id}": there is no such file here. Open it too.`
    : `Cannot import "${id}". The playground has only your files and ${Object.keys(libraries).join(', ')}.`;
}
