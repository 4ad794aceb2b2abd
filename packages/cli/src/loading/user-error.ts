/** The message of what a user's code threw, and their own line, without the loader's stack. */
export function describeUserError(error: unknown): string {
  const { message = String(error), stack = '' } = Object(error) as Partial<Error>;
  const summary = message.replace(/\nRequire stack:.*/s, '').replace(/\s*\n\s*/g, ' ');
  const frames = stack.split('\n').filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !LOADER.test(line));
  const frame = frames.find((line) => !line.includes('node_modules')) ?? frames[0];
  // A syntax error says where it is.
  return frame && !/\.[cm]?[jt]s:\d+:\d+/.test(summary) ? `${summary} (${frame.trim()})` : summary.trim();
}

const LOADER = /[ (]node:|[\\/]jiti[\\/]dist[\\/]|@pintos-ts\/cli\/dist\//;
