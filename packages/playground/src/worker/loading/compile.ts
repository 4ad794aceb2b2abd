import { parse } from 'acorn';
import { transform } from 'sucrase';
import type { NamedText } from '../../work/files.js';
import { FileError, sourceUrl } from './problems.js';

export interface Compiled {
  /** Whether it has an `await` outside every function. */
  readonly waits: boolean;
  /** What it asks `require` for. */
  readonly imports: readonly string[];
  readonly run: (this: object, exports: object, require: (id: string) => unknown, module: object) => unknown;
}

/** Turns a module into a function, with every line where it was. */
export function compile({ name, text }: NamedText): Compiled {
  const code = /\.json$/i.test(name) ? `module.exports = ${text}` : asCommonJs(name, text);
  const imports = [...code.matchAll(/\brequire\('([^']*)'\)/g)].map(([, id]) => id as string);
  const wrapped = (prefix: string): string => `(${prefix}function (exports, require, module) {${code}\n})`;
  let refusal: unknown;
  for (const prefix of ['', 'async ']) {
    try {
      const run = (0, eval)(`${wrapped(prefix)}\n//# sourceURL=${sourceUrl(name)}`) as Compiled['run'];
      return { waits: prefix !== '', imports, run };
    } catch (error) {
      refusal = error;
    }
  }
  // Sucrase lets some mistakes through, such as a yield outside a generator, and `eval` does not say where they are.
  try {
    parse(wrapped('async '), { ecmaVersion: 'latest' });
  } catch (error) {
    throw syntaxError(name, refusal, error);
  }
  throw syntaxError(name, refusal);
}

function asCommonJs(name: string, text: string): string {
  const source = text.replace(/^\ufeff?#!/, '//');
  const isTyped = /ts$/i.test(name);
  if (!isTyped && !/\b(import|export)\b/.test(source)) return source;
  try {
    return transform(source, {
      transforms: isTyped ? ['typescript', 'imports'] : ['imports'],
      disableESTransforms: true,
    }).code;
  } catch (error) {
    throw syntaxError(name, error);
  }
}

function syntaxError(file: string, error: unknown, located: unknown = error): FileError {
  const { line } = (located as { loc?: { line: number } }).loc ?? {};
  const reason = (error as Error).message.replace(/ \(\d+:\d+\)$/, '');
  const hint = /'yield'/.test((located as Error).message) ? '. Only a function* may yield' : '';
  return new FileError(`Syntax error${line === undefined ? ` in ${file}` : ''}: ${reason}${hint}`, file, line);
}
