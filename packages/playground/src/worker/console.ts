const MOST_LINES = 500;
const LONGEST_LINE = 2000;
const DEEPEST = 3;

/** Sends what the user's code logs to the page. It is bounded, since a hook is called many thousands of times. */
export function captureConsole(print: (line: string) => void): void {
  let count = 0;
  function log(...values: unknown[]): void {
    if (++count === MOST_LINES + 1) print(`(Only the first ${MOST_LINES} lines are shown.)`);
    if (count > MOST_LINES) return;
    const words = values.map((value) => (typeof value === 'string' ? value : shown(value, 0)));
    print(words.join(' ').slice(0, LONGEST_LINE));
  }
  Object.assign(console, { log, info: log, debug: log, warn: log, error: log, dir: log, table: log, trace: log });
}

/** Threads, locks and queues give their public view by `toJSON`. Maps and cycles are why JSON alone would not do. */
function shown(given: unknown, depth: number): string {
  const value = (given as { toJSON?(): unknown } | undefined)?.toJSON?.() ?? given;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return '[function]';
  if (typeof value !== 'object' || value === null || value instanceof Error) return String(value);
  if (depth === DEEPEST) return '…';
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return `[${[...value].map((item) => shown(item, depth + 1)).join(', ')}]`;
  }
  const fields = Object.entries(value).map(([key, field]) => `${key}: ${shown(field, depth + 1)}`);
  return `{ ${fields.join(', ')} }`;
}
