import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { oneLine, say } from '../output/terminal.js';
import type { Context } from '../running/context.js';
import { locate, save } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

export default function playground({ modules, flags }: Context, file = 'playground.html'): number {
  // Someone who takes FILE for the plugin to open must not lose it.
  if (!/\.html?$/i.test(file)) {
    throw new UsageError(`playground writes a page, so it needs a name that ends in .html, got ${file}`);
  }
  if (modules.length > 0 || flags.length > 0) {
    throw new UsageError('playground takes no plugin or kernel flag: open your files, and give flags, in the page');
  }
  // The build copies the page beside the bundle, where it costs the other commands nothing.
  save(file, readFileSync(join(__dirname, 'playground.html'), 'utf8'));
  say(`wrote ${oneLine(file)}\nOpen it in a browser: ${pathToFileURL(locate(file)).href}`);
  return 0;
}
