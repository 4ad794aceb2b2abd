import { parse, type Program } from 'acorn';
import { transform, type Options } from 'sucrase';
import { SourceError } from '../user-module.js';
import type { Origin } from './host.js';

/** A file as JavaScript, with every line where it was. */
export interface Parsed extends Pick<Origin, 'mapOfTypes'> {
  readonly code: string;
  readonly tree: Program;
}

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/i.test(file);

/** Stripping the types would lose these: namespaces, decorators, and TypeScript's own `import =` and `export =`. */
const BEYOND_TYPES = /(^|;)\s*((export\s+)?(namespace|module)\s+[\w.]+\s*\{|@\w|export\s*=|import\s+\w+\s*=)/m;

/** A comment may begin a line with `@author`. */
const withoutComments = (code: string): string => code.replace(/\/\/.*|\/\*[^]*?\*\//g, '');

/** `translate` turns all of TypeScript into CommonJS. */
export function parseFile(file: string, text: string, translate?: (file: string, text: string) => string): Parsed {
  const source = text.replace(/^\ufeff/, '').replace(/^#!/, '//');
  let code = source;
  let mapOfTypes: Parsed['mapOfTypes'];
  try {
    if (isTypeScript(file) && translate && BEYOND_TYPES.test(withoutComments(code))) code = translate(file, code);
    else if (isTypeScript(file)) {
      // Like tsc, this drops an import that is used only as a type.
      code = stripTypes(file, code);
      const sourceMapOptions = { compiledFilename: file };
      mapOfTypes = () => transform(source, { ...STRIPPING, filePath: file, sourceMapOptions }).sourceMap;
    }
    return {
      code,
      mapOfTypes,
      tree: (/\.c?js$/i.test(file) && asScript(code)) || parse(code, { ...OPTIONS, sourceType: 'module' }),
    };
  } catch (error) {
    if (error instanceof SourceError) throw error;
    const { message, loc } = error as Error & { loc?: { line: number } };
    const hint = /'yield'/.test(message) ? '. Only a function* may yield' : '';
    throw new SourceError(`Syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}${hint}`, {
      file,
      line: loc?.line ?? 1,
    });
  }
}

const OPTIONS = { ecmaVersion: 'latest', locations: true, ranges: true } as const;
const STRIPPING: Options = { transforms: ['typescript'], disableESTransforms: true };

function asScript(code: string): Program | undefined {
  try {
    return parse(code, { ...OPTIONS, sourceType: 'script', allowReturnOutsideFunction: true });
  } catch {
    return undefined;
  }
}

function stripTypes(file: string, text: string): string {
  const namespace = /^(export\s+)?namespace\s+[\w.]+\s*\{\s*export\s+(const|let|function|class|enum)\b/m.exec(text);
  if (namespace) {
    const line = text.slice(0, namespace.index).split('\n').length;
    throw new SourceError('A namespace cannot hold values here. Put them in a file of their own', { file, line });
  }
  return transform(text, STRIPPING).code;
}
