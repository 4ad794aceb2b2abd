import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read } from './repository.mjs';

/** A page of the manual with our licence, and that of every package to which one of these files belongs. */
export function licences(paths) {
  const folders = paths.flatMap((path) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? []);
  const owners = new Map([[read('LICENSE').trim(), ['pintos-ts']]]);
  for (const folder of [...new Set(folders)].sort()) {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(folder, file), 'utf8').trim() : `Licence: ${license}`;
    owners.set(text, [...(owners.get(text) ?? []), name]);
  }
  const sections = [...owners].map(([text, names]) => `## ${names.join(', ')}\n\n~~~~~\n${text}\n~~~~~\n`);
  return { name: 'licences', title: 'Licences', markdown: sections.join('') };
}
