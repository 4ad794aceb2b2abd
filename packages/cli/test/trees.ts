import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { file, folder } from './support.js';

export const TABLE =
  '#include "tests.h" /* caf\xe9 */\r\nstruct test tests[] = {\r\n  {"priority-change", test_priority_change},\r\n};';

export function tree(name, source = 'src', table = 'tests/threads/tests.c') {
  file(join(name, source, 'threads/thread.c'), 'bool thread_mlfqs;');
  file(join(name, source, 'tests/threads/Make.tests'), '');
  return file(join(name, source, table), Buffer.from(TABLE, 'latin1'));
}

export function built(name, image = `\x7fELF pintos-ts probe 1 input:${'\0'.repeat(33_000)}`) {
  tree(name);
  file(`${name}/src/threads/build/kernel.bin`, image);
  file(`${name}/src/threads/build/loader.bin`, Buffer.alloc(512));
  return name;
}

/** A stand-in for QEMU. It notes its process and its arguments, and knows the kernel's command line as `words`. */
export function qemu(name, body) {
  const script = `#!${process.execPath}
    const fs = require('fs');
    fs.appendFileSync('${name}.boots', JSON.stringify([process.pid, ...process.argv]) + '\\n');
    const disk = fs.readFileSync(/file=(.*),format/.exec(process.argv.at(-1))[1]);
    const words = disk.toString('latin1', 318, 446).split('\\0').filter(Boolean);
    const hang = () => setInterval(() => {}, 1000);
    ${body}`;
  chmodSync(join(folder, file(`${name}.cjs`, script)), 0o755);
  return `./${name}.cjs`;
}
