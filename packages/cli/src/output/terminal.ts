import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import picocolors from 'picocolors';

// A run is one synchronous loop, so output is synchronous too: a closed pipe is noticed at once, not after the run.

const STDOUT = 1;
const STDERR = 2;
const BUFFER_SIZE = 2 ** 14;

const isTerminal = isatty(STDOUT);
/** Taken now, since `routeConsole` gives users' code another. */
const screen = isTerminal ? process.stdout : undefined;
const useColor = isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
export const color = picocolors.createColors(useColor);

export function terminalWidth(): number {
  return screen?.columns || Number(process.env.COLUMNS) || 100;
}

let buffered = '';
let unread = 0;

/** What a shell reports of a program that SIGPIPE ended. */
const CLOSED_PIPE = 141;
/** Taken before a plugin is loaded, since then `process.exit` refuses whatever the plugin has called. */
const exit = process.exit.bind(process);

/** Makes control characters visible, so that a user's text cannot steer the terminal. Tabs and newlines stay. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, escape);
}

/** The same for a name, which must also keep to its line. */
export function oneLine(text: string): string {
  return plain(text).replace(/[\t\n]/g, escape);
}

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Writes to standard output as it is. The caller has made users' text `plain`. */
export function write(text: string): void {
  buffered += text;
  if (isTerminal || buffered.length > BUFFER_SIZE) flush();
}

export function say(line = ''): void {
  write(`${line}\n`);
}

/** For the lines of a run, which may never end. A short one goes on past a closed pipe, so that its exit status is true. */
export function writeAtOnce(target: 'stdout' | 'stderr', text: string): void {
  flush();
  writeAll(target === 'stdout' ? STDOUT : STDERR, text);
  if (unread > BUFFER_SIZE) exit(CLOSED_PIPE);
}

export function warn(message: string): void {
  flush();
  writeAll(STDERR, `${plain(message)}\n`);
}

export function flush(): void {
  const text = buffered;
  buffered = '';
  writeAll(STDOUT, text);
}

export function writeAll(descriptor: number, text: string): void {
  // Node's streams know a terminal's encoding, and are synchronous there.
  if (descriptor === STDOUT && screen) return void screen.write(text);
  if (descriptor === STDERR && isatty(STDERR)) return void process.stderr.write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (isClosedPipe(error)) {
        unread += bytes.length;
        return;
      }
      if (code === 'EAGAIN') pause();
      else giveUp(descriptor, message);
    }
  }
}

/** Windows has more than one name for it. */
const isClosedPipe = (error: unknown): boolean =>
  ['EPIPE', 'EOF', 'ECONNRESET'].includes((error as NodeJS.ErrnoException).code ?? '');

/** Gives the other end of a pipe a millisecond. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

function giveUp(descriptor: number, message: string): never {
  if (descriptor === STDOUT) warn(`error: cannot write the output: ${message}`);
  return exit(2);
}
