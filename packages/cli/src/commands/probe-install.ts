import { probeLines, probeSource, withoutProbe, withProbe } from '@pintos-ts/probe';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { oneLine, say } from '../output/terminal.js';
import { sourceFolderOf } from '../real-kernel/tree.js';
import { checkWritable, isFile, withPath } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

/** Imperial keeps its table of tests in the second. */
const TABLES = ['tests/threads/tests.c', 'tests/devices/tests.c'];
const PROBE = 'tests/threads/probe.c';

// Latin-1 gives back every byte as it was, whatever the file's real encoding.
const read = (path: string): string => withPath('read', path, (located) => readFileSync(located, 'latin1'));
const write = (path: string, text: string): void =>
  withPath('write', path, (located) => writeFileSync(located, text, 'latin1'));

/** The probe says so, and so does the C test of a finding, which may have been copied over it. */
const isOurs = (path: string): boolean => read(path).includes('"pintos-ts probe ');

function sourceFolder(given: string): string {
  const source = sourceFolderOf(given);
  if (source !== undefined) return source;
  throw new UsageError(`${given} is not a PintOS tree: it has no threads/thread.c, in itself or in src`);
}

export function addProbe(given: string): number {
  const source = sourceFolder(given);
  const probe = join(source, PROBE);
  if (isFile(probe) && !isOurs(probe)) throw new UsageError(`${probe} is a file of your own. Rename it first`);
  const tables = TABLES.map((name) => join(source, name)).filter(isFile);
  // Berkeley's edition has such a table but no such flag, so the two lines would break its build.
  const hasFlag = read(join(source, 'threads/thread.c')).includes('thread_mlfqs');
  const table = tables.find((path) => hasFlag && withProbe(read(path)) !== undefined);
  if (table !== undefined) checkWritable(table);

  const changes: string[] = [];
  if (!isFile(probe) || read(probe) !== probeSource()) {
    changes.push(`${isFile(probe) ? 'Replaced' : 'Wrote'} ${probe}.`);
    write(probe, probeSource());
  }
  const text = table && withProbe(read(table));
  if (table && text && text !== read(table)) {
    changes.push(`Added two lines to ${table}.`);
    write(table, text);
  }
  for (const change of changes) say(oneLine(change));
  if (table === undefined) {
    say('pintos-ts does not know this edition. In the file that has its table of tests, add this above the table:');
    say(`    ${probeLines[0]}\nand this row in it:\n    ${probeLines[1]}`);
    if (!hasFlag) say('The probe also needs the variable thread_mlfqs, which this kernel lacks.');
  } else if (changes.length === 0) say('The probe is there already. Nothing was changed.');
  say(oneLine(`Next, run make in ${join(source, 'threads')}.`));
  return 0;
}

export function removeProbe(given: string): number {
  const source = sourceFolder(given);
  const probe = join(source, PROBE);
  const tables = TABLES.map((name) => join(source, name)).filter(
    (path) => isFile(path) && withoutProbe(read(path)) !== read(path),
  );
  for (const table of tables) {
    write(table, withoutProbe(read(table)));
    say(oneLine(`Took the two lines out of ${table}.`));
  }
  const hasProbe = isFile(probe) && isOurs(probe);
  if (hasProbe) {
    withPath('remove', probe, (located) => rmSync(located));
    say(oneLine(`Removed ${probe}.`));
  }
  if (hasProbe && tables.length === 0) say('If you added its two lines by hand, take them out too.');
  // The build's lists of dependencies still name probe.c.
  if (hasProbe || tables.length > 0) say(oneLine(`Next, run make clean in ${join(source, 'threads')}.`));
  else say('The probe is not there. Nothing was changed.');
  return 0;
}
