import { isatty } from 'node:tty';

const DELAY_MS = 300;
const INTERVAL_MS = 100;

/** Runs `work` with a way to show a status line. The line appears only on a terminal, and only if the work is slow. */
export async function withProgress<T>(work: (show: (status: () => string) => void) => T | Promise<T>): Promise<T> {
  if (!isatty(2) || process.env.TERM === 'dumb') return work(() => {});
  const { stderr } = process;
  let nextAt = performance.now() + DELAY_MS;
  let shown = false;
  try {
    return await work((status) => {
      if (performance.now() < nextAt) return;
      nextAt = performance.now() + INTERVAL_MS;
      shown = true;
      stderr.write(`\r${status().slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    });
  } finally {
    if (shown) stderr.write('\r\x1b[K');
  }
}
