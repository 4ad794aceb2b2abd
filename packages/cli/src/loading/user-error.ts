import type { Place, Slip, SourceError } from '@pintos-ts/workbench/user-module';
import { isAbsolute, relative } from 'node:path';
import { locate } from '../system/files.js';

export const describeSlip = (slip: Slip): string => `${describePlace(slip)}: ${slip.message}`;

const describePlace = ({ file, line }: Place): string =>
  `${isAbsolute(file) ? relative(locate('.'), file) : file}:${line}`;

/** A usage error's message. If a user's code threw it, their own line follows, without the loader's stack. */
export function describeUsageError({ name, message, cause }: Error): string {
  if (name !== 'UsageError' || cause === undefined) return message;
  const { stack = '', place } = Object(cause) as Partial<SourceError>;
  if (place) return `${message} (at ${describePlace(place)})`;
  const summary = message.replace(/\nRequire stack:.*/s, '').replace(/\s*\n\s*/g, ' ');
  const frames = stack.split('\n').filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line) && !LOADER.test(line));
  const frame = frames.find((line) => !line.includes('node_modules')) ?? frames[0];
  // A syntax error says where it is.
  return frame && !/\.[cm]?[jt]s:\d+:\d+/.test(summary) ? `${summary} (${frame.trim()})` : summary.trim();
}

const LOADER = /[ (]node:|[\\/]jiti[\\/]dist[\\/]|pintos-ts\.cjs:/;
