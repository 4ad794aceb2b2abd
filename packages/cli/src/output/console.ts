import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { writeAtOnce } from './terminal.js';

// Node's own console is asynchronous in a pipe, so a plugin's lines would fall behind ours, and pile up in memory.

let isMuted = false;

const streamTo = (target: 'stdout' | 'stderr'): Writable =>
  new Writable({
    decodeStrings: false,
    write(text: string | Buffer, _encoding, done) {
      if (!isMuted) writeAtOnce(target, text.toString());
      done();
    },
  });

/** Sends what users' code logs the way of our own lines, or to standard error if the output is data. */
export function routeConsole(isData: boolean): void {
  const [stdout, stderr] = [streamTo(isData ? 'stderr' : 'stdout'), streamTo('stderr')];
  Object.assign(console, new Console({ stdout, stderr }));
  // A port of `printf` writes here.
  Object.defineProperty(process, 'stdout', { value: stdout });
}

/** For a run that repeats one whose lines have been shown. */
export async function withConsoleMuted<T>(work: () => Promise<T>): Promise<T> {
  isMuted = true;
  return work().finally(() => (isMuted = false));
}
