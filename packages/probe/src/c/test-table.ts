// The two lines that add the probe to PintOS's table of tests. Each is tagged, so that it can be found again.

const TAG = '/* pintos-ts */';
const INCLUDE = `#include "tests/threads/probe.c" ${TAG}`;
const ROW = `{"probe", test_probe}, ${TAG}`;

/** The include, which goes above the table, and the row. */
export const probeLines: readonly [include: string, row: string] = [INCLUDE, ROW];

/** `tests.c` with the two lines, or `undefined` if it has no table that we know. */
export function withProbe(testsFile: string): string | undefined {
  const text = withoutProbe(testsFile);
  // Imperial's file has two tables, and only the one for threads has this test.
  const row = /^([ \t]*)\{\s*"priority-change"\s*,\s*test_priority_change\s*\}/m.exec(text);
  const include = /^#\s*include.*(\r?\n)/m.exec(text);
  if (!row || !include || include.index > row.index) return undefined;
  const [, indent] = row;
  const [line, newline] = include;
  const afterInclude = include.index + line.length;
  return [
    text.slice(0, afterInclude),
    `${INCLUDE}${newline}`,
    text.slice(afterInclude, row.index),
    `${indent}${ROW}${newline}`,
    text.slice(row.index),
  ].join('');
}

/** `tests.c` as it was before. The lines are known also after a formatter has been over them. */
export function withoutProbe(testsFile: string): string {
  return testsFile.replace(
    /^[ \t]*(#\s*include\s*"tests\/threads\/probe\.c"|\{\s*"probe"\s*,\s*test_probe\s*\},)\s*\/\* pintos-ts \*\/[ \t]*\r?\n/gm,
    '',
  );
}
