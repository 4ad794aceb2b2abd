import { plain, write } from './terminal.js';

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/**
 * Prints JSON with one record to a line, and piece by piece, since a result can outgrow the longest string.
 * The escapes that `plain` adds are JSON's too, so the data is unchanged.
 */
export function sayJson(value: unknown): void {
  writeJson(value, '');
  write('\n');
}

function writeJson(value: unknown, indent: string): void {
  if (!isNested(value) || !Object.values(value).some(isNested)) return write(plain(JSON.stringify(value)));
  const isList = Array.isArray(value);
  let separator = isList ? '[' : '{';
  for (const [key, item] of isList ? value.entries() : Object.entries(value)) {
    if (item === undefined) continue;
    write(`${separator}\n${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}`);
    writeJson(item, `${indent}  `);
    separator = ',';
  }
  write(`\n${indent}${isList ? ']' : '}'}`);
}
