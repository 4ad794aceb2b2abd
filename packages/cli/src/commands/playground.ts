import type { Assignment } from '@pintos-ts/workbench/assignment';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { oneLine, say, warn } from '../output/terminal.js';
import type { Context } from '../running/context.js';
import { locate, save } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { readAssignment } from './playground-assignment.js';

export default async function playground(
  { modules, flags }: Context,
  given: string | undefined,
  { assignment }: { readonly assignment?: string },
): Promise<number> {
  const file = given ?? 'playground.html';
  // Someone who takes FILE for the plugin to open must not lose it.
  if (!/\.html?$/i.test(file)) {
    throw new UsageError(`playground writes a page, so it needs a name that ends in .html, got ${file}`);
  }
  if (modules.length > 0 || flags.length > 0) {
    throw new UsageError('playground takes no plugin or kernel flag: open your files, and give flags, in the page');
  }
  const course = assignment === undefined ? undefined : await readAssignment(assignment);
  save(file, course ? pageOf(course) : builtPage('playground.html'));
  if (course) describe(course);
  say(`wrote ${oneLine(file)}\nOpen it in a browser: ${pathToFileURL(locate(file)).href}`);
  return 0;
}

/** The build copies the pages beside the bundle, where they cost the other commands nothing. */
const builtPage = (name: string): string => readFileSync(join(__dirname, name), 'utf8');

function pageOf(assignment: Assignment): string {
  // A "<" could end the element that holds it.
  const json = JSON.stringify(assignment).replaceAll('<', '\\u003c');
  return builtPage('assignment.html').replace('id="assignment">null<', () => `id="assignment">${json}<`);
}

function describe({ title, instructions, starters, testNames }: Assignment): void {
  const list = (named: readonly { name: string }[]): string => named.map(({ name }) => name).join(', ');
  say(oneLine(`Assignment: ${title}`));
  say(oneLine(`Starters: ${list(starters)}`));
  say(oneLine(`Extra tests: ${testNames.length > 0 ? `${list(testNames)}. Students can read their source` : 'none'}`));
  if (/!\[[^\]]*\][([]/.test(instructions)) warn('warning: the page shows no pictures, only their descriptions');
}
