/** A usage error's message. If a user's code threw it, their own line follows, without the loader's stack. */
export function describeUsageError({ name, message, cause }: Error): string {
  if (name !== 'UsageError' || cause === undefined) return message;
  const { stack = '' } = Object(cause) as Partial<Error>;
  const summary = message.replace(/\nRequire stack:.*/s, '').replace(/\s*\n\s*/g, ' ');
  const frames = stack.split('\n').filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !LOADER.test(line));
  const frame = frames.find((line) => !line.includes('node_modules')) ?? frames[0];
  // A syntax error says where it is.
  return frame && !/\.[cm]?[jt]s:\d+:\d+/.test(summary) ? `${summary} (${frame.trim()})` : summary.trim();
}

const LOADER = /[ (]node:|[\\/]jiti[\\/]dist[\\/]|@pintos-ts\/cli\/dist\//;
