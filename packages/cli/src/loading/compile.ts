import { createJiti, type TransformOptions } from 'jiti';
import { compileFunction } from 'node:vm';

/** Through this module, compiled code asks for the `require` and `import` that it is to use. */
export const LINKER = 'pintos-ts:linker';

const compiler = createJiti(process.cwd(), { fsCache: false });

/** Whether it is CommonJS, which needs no compiler and cannot wait. */
export function isScript(filename: string, source: string): boolean {
  if (!/\.c?js$/.test(filename)) return false;
  try {
    compileFunction(withoutShebang(source));
    return true;
  } catch {
    return false;
  }
}

/** JavaScript for jiti to run, with every line where it was. */
export function compile(options: TransformOptions): string {
  const { filename = '', source, async } = options;
  const isReady = isScript(filename, source) && !/\bimport\s*\(/.test(source);
  const code = withoutShebang(isReady ? source : compiler.transform(options));
  const body = `(${async ? 'async ' : ''}function (require, jitiImport) {${code}\n})`;
  return `return ${body}.apply(exports, require('${LINKER}').link(require, __filename));`;
}

const withoutShebang = (source: string): string => source.replace(/^\ufeff?#!/, '//');
