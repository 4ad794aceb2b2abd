import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

export const read = (path) => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
