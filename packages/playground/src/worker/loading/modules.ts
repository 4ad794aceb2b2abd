import type { ModuleHost } from '@pintos-ts/workbench/modules/host';
import { LIBRARY_NAMES } from '@pintos-ts/workbench/modules/libraries';
import { Loader } from '@pintos-ts/workbench/modules/loader';
import { importedFile, type NamedText } from '@pintos-ts/workbench/sources';
import type { UserModule } from '@pintos-ts/workbench/user-module';
import { sourceUrl } from '../../jobs/source-url.js';

/** The user's files, as modules. */
export class Modules implements ModuleHost {
  constructor(private readonly files: readonly NamedText[]) {}

  /** `onLoad` is told before any of the file's code runs. */
  moduleOf({ name }: NamedText, onLoad: () => void): UserModule {
    const loaded = new Loader(this, name);
    return { source: name, loaded, load: () => (onLoad(), loaded.load()) };
  }

  resolve(id: string, importer: string): string {
    if (!id.startsWith('.')) {
      throw new Error(`Cannot import "${id}". The playground has only your files and ${LIBRARY_NAMES.join(', ')}.`);
    }
    const file = importedFile(this.files, id, importer);
    if (!file) throw new Error(`Cannot import "${id}": there is no such file here. Open it too.`);
    return file.name;
  }

  read(file: string): string {
    return this.files.find(({ name }) => name === file)?.text ?? '';
  }

  evaluate(code: string, file: string): unknown {
    return (0, eval)(`${code}\n//# sourceURL=${sourceUrl(file)}`);
  }
}
