import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_NESTING } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';

const at = (line: number, column: number): string => `line ${line + 1}, column ${column + 1}`;

/** `JSON.parse` gives no line, and silently keeps only the last of two equal keys. Comments are allowed. */
export function parseJson(text: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = '';

  function add(value: unknown): void {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    else if (parent) parent[key] = value;
  }

  function begin(container: (typeof open)[number], line: number, column: number): void {
    if (open.length > MAX_NESTING)
      throw new WorkloadError(at(line, column), 'nested too deep; loops may be nested at most 32 deep');
    add(container);
    open.push(container);
  }

  visit(
    text,
    {
      // With no prototype, `__proto__` is a key like any other.
      onObjectBegin: (_offset, _length, line, column) =>
        begin(Object.create(null) as Record<string, unknown>, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line, column) {
        if (name in (open.at(-1) as object))
          throw new WorkloadError(at(line, column), `duplicate key ${show(name)}: expected it once`);
        key = name;
      },
      onError(code, _offset, _length, line, column) {
        const words = printParseErrorCode(code)
          .replace(/\B(?=[A-Z])/g, ' ')
          .toLowerCase();
        throw new WorkloadError(at(line, column), `not valid JSON: ${words}`);
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}
