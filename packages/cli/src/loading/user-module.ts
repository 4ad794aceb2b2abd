import type { Loader } from '@pintos-ts/workbench/modules/loader';
import { LOADING_MS } from '@pintos-ts/workbench/plugins';
import { isCode } from '@pintos-ts/workbench/sources';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import type { Exports, UserModule } from '@pintos-ts/workbench/user-module';
import { isFile, locate } from '../system/files.js';
import { noteInput } from '../system/inputs.js';

/** The compiler is loaded only when a file is. */
function openModule(source: string, isPlugin: boolean): UserModule {
  let loader: Loader | undefined;
  async function open(): Promise<Loader> {
    const { findModule } = await import('./find.js');
    const { nodeHostFor } = await import('./node-host.js');
    const entry = findModule(source);
    const made = new (await import('@pintos-ts/workbench/modules/loader')).Loader(nodeHostFor(entry), entry);
    if (isPlugin) refuseExit(() => made.files);
    return made;
  }
  async function load(): Promise<Exports> {
    try {
      loader ??= await open();
      if (isPlugin) loader.limitLoops(LOADING_MS, () => 'loading');
      return await loader.load();
    } catch (cause) {
      const { message = String(cause) } = Object(cause) as Partial<Error>;
      throw new UsageError(`cannot load ${source}: ${message}`, { cause });
    } finally {
      if (isPlugin) loader?.limitLoops(Infinity);
    }
  }
  return {
    source,
    load,
    get loaded() {
      return loader;
    },
  };
}

/** A file or a package that has plugins, tests or rules. */
export const userModule = (source: string): UserModule => openModule(source, true);

/** To end the process from those files, with status 0, would look like a pass. */
function refuseExit(files: () => readonly string[]): void {
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    const refusal = new Error(`process.exit(${code ?? ''}) may not be called by a scheduler or a test`);
    if (files().some((file) => refusal.stack?.includes(file))) throw refusal;
    return exit(code);
  };
}

export function programModule(file: string): UserModule {
  noteInput(locate(file));
  if (!isFile(file)) throw new UsageError(`cannot read ${file}: no such file`);
  if (!isCode(file)) throw new UsageError(`${file} is no .ts or .js program`);
  return openModule(file, false);
}
