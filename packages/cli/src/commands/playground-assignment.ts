import { selectTests } from '@pintos-ts/pintos-tests';
import { isFileName, MOST_FILES, type Assignment } from '@pintos-ts/workbench/assignment';
import { LIBRARY_NAMES } from '@pintos-ts/workbench/modules/libraries';
import {
  decode,
  helpersAmong,
  importedFile,
  importsIn,
  isBeside,
  isCode,
  type NamedText,
} from '@pintos-ts/workbench/sources';
import { loadTests } from '@pintos-ts/workbench/tests';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { userModule } from '../loading/user-module.js';
import { isFile, locate, withPath } from '../system/files.js';

// An assignment's folder holds instructions.md, starters/ and perhaps tests/. Nothing else in it is read, so the
// instructor's solution can lie beside them.

const LAYOUT = "An assignment's folder holds instructions.md, a folder starters, and if you like a folder tests";

export async function readAssignment(given: string): Promise<Assignment> {
  withPath('read', given, (located) => readdirSync(located));
  for (const name of ['instructions.md', 'starters']) {
    if (!existsSync(locate(join(given, name)))) throw new UsageError(`${given} has no ${name}. ${LAYOUT}`);
  }
  const starters = filesIn(join(given, 'starters'));
  if (!starters.some(({ name }) => isCode(name))) {
    throw new UsageError(`${join(given, 'starters')} has no .ts or .js file for students to start from`);
  }
  checkImports(join(given, 'starters'), starters);

  const folder = basename(locate(given));
  // Comments are often notes for the staff.
  const markdown = readText(join(given, 'instructions.md')).replace(/<!--.*?-->/gs, '');
  const [heading = '', title = folder] = /^\s*# +(.*\S)/.exec(markdown) ?? [];
  const instructions = markdown.slice(heading.length);
  return { folder, title, instructions, starters, ...(await readTests(join(given, 'tests'))) };
}

/** They are loaded now, so that a mistake is told to the instructor and not to the class. */
async function readTests(folder: string): Promise<Pick<Assignment, 'extraTests' | 'testNames'>> {
  const files = existsSync(locate(folder)) ? filesIn(folder) : [];
  checkImports(folder, files);
  const helpers = helpersAmong(files);
  const entries = files.filter((file) => isCode(file.name) && !helpers.has(file)).map(({ name }) => name);
  const tests = await loadTests(entries.map((name) => userModule(join(folder, name))));
  // This refuses a name that one of the 27 has.
  selectTests([], tests);
  const used = files.filter((file) => entries.includes(file.name) || helpers.has(file));
  return { extraTests: { files: used, entries }, testNames: tests.map(({ name, group }) => ({ name, group })) };
}

/** What editors and file managers leave behind. */
const IS_LITTER = /^[.#]|~$|\.(bak|orig)$|^Thumbs\.db$/;

function filesIn(folder: string): NamedText[] {
  const names = withPath('read', folder, (located) => readdirSync(located)).filter((name) => !IS_LITTER.test(name));
  if (names.length > MOST_FILES) throw new UsageError(`${folder} has more than ${MOST_FILES} files`);
  return names.sort().map((name) => {
    const path = join(folder, name);
    if (!isFile(path))
      throw new UsageError(`${path} is not a file. The page has no folders, so put files side by side`);
    if (!isFileName(name)) throw new UsageError(`${path} has a name that is too long or odd for the page. Rename it`);
    return { name, text: readText(path) };
  });
}

function readText(path: string): string {
  const decoded = decode(withPath('read', path, (located) => readFileSync(located)));
  if (!decoded || decoded.isGuess || /[\0\ufffd]/.test(decoded.text))
    throw new UsageError(`${path} is not text in UTF-8`);
  return decoded.text.replaceAll('\r\n', '\n');
}

/** Refuses an import that the page could not follow. */
function checkImports(folder: string, files: readonly NamedText[]): void {
  for (const { name, text } of files.filter((file) => isCode(file.name))) {
    for (const { id, isForTypes } of importsIn(text)) {
      const isScheduler = id.startsWith('@pintos-ts/sched-');
      const isThere = isBeside(id) ? importedFile(files, id, name) : LIBRARY_NAMES.includes(id) && !isScheduler;
      if (isThere || isForTypes) continue;
      const reason = isScheduler
        ? "an assignment's page has no bundled scheduler"
        : `in the page it can import only the files in ${folder}, and the @pintos-ts libraries`;
      throw new UsageError(`${join(folder, name)} imports "${id}", but ${reason}`);
    }
  }
}
