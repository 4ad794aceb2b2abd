import type { BootOutput, BootRequest } from '@pintos-ts/probe';
import { closeSync, openSync, readSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const POLL_MS = 15;
/** No test prints nearly so much, nor for so many seconds. */
const MOST_BYTES = 4 * 2 ** 20;
const MOST_SECONDS = 120;
/** QEMU's own start is not the kernel's silence. */
const SECONDS_TO_START = 2;

/** Reads the file that a machine's console goes to, until there is no point in going on. */
export async function watchConsole(
  path: string,
  { until, patience }: BootRequest,
  hasExited: () => boolean,
): Promise<BootOutput> {
  const file = openSync(path, 'r');
  const chunk = Buffer.alloc(2 ** 16);
  let [text, searched] = ['', 0];
  // Polls are counted, not timed, so that a computer that is suspended or swamped does not make a kernel seem hung.
  let quiet = -SECONDS_TO_START;
  try {
    for (let seconds = 0; ; seconds += POLL_MS / 1000, quiet += POLL_MS / 1000) {
      const isOver = hasExited();
      for (let count; text.length < MOST_BYTES && (count = readSync(file, chunk)) > 0; quiet = 0) {
        text += chunk.toString('latin1', 0, count);
      }
      const wholeLines = text.lastIndexOf('\n') + 1;
      if (until.test(text.slice(searched, wholeLines))) return { text, ending: 'match' };
      searched = wholeLines;
      if (text.length >= MOST_BYTES || seconds > MOST_SECONDS) return { text, ending: 'flood' };
      if (isOver) return { text, ending: 'exit' };
      if (quiet > patience) return { text, ending: 'silence' };
      await delay(POLL_MS);
    }
  } finally {
    closeSync(file);
  }
}
