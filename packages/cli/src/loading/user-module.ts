import { UsageError } from '@pintos-ts/workbench/usage-error';
import type { Exports, UserModule } from '@pintos-ts/workbench/user-module';
import { isFile, locate } from '../system/files.js';
import { noteInput } from '../system/inputs.js';

/** A user's file or package. The compiler is loaded only when one is. */
export function userModule(source: string): UserModule {
  let evaluate: (() => Promise<unknown>) | undefined;
  async function load(): Promise<Exports> {
    try {
      evaluate ??= (await import('./evaluate.js')).evaluator((await import('./find.js')).findModule(source));
      return (await evaluate()) as Exports;
    } catch (cause) {
      const { message = String(cause) } = Object(cause) as Partial<Error>;
      throw new UsageError(`cannot load ${source}: ${message}`, { cause });
    }
  }
  return { source, load };
}

export const isProgramFile = (file: string): boolean => /\.[cm]?[jt]s$/.test(file);

export function programModule(file: string): UserModule {
  noteInput(locate(file));
  if (!isFile(file)) throw new UsageError(`cannot read ${file}: no such file`);
  if (!isProgramFile(file)) throw new UsageError(`${file} is no .ts or .js program`);
  return userModule(file);
}
