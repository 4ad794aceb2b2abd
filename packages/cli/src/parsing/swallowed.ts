import type { Command } from 'commander';
import type { Context } from '../running/context.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

/**
 * Without the `--` after `npm start`, which PowerShell removes, npm keeps every word that has a dash. It leaves them
 * in the environment, as settings of its own.
 */
export function refuseSwallowedFlags(words: readonly string[], command: Command, { build }: Context): void {
  if (words.some((word) => /^-./.test(word))) return;
  const isSet = (name: string): boolean => `npm_config_${name.toLowerCase().replaceAll('-', '_')}` in process.env;
  const schedulerFlags = build.schedulers.flatMap(({ flags = [] }) => flags.map(({ name }) => name));
  const options = [...command.options, ...(command.parent?.options ?? [])].map((option) => option.name());
  const [taken] = [
    ...['sched', 'rs', 'jitter', ...schedulerFlags].filter(isSet).map((name) => `-${name}`),
    ...options.filter(isSet).map((name) => `--${name}`),
    ...(isSet('T') ? ['-T'] : []),
    // npm reads this one as five letters of its own, two of which are -l and -f.
    ...(isSet('long') && isSet('force') ? ['-mlfqs'] : []),
  ];
  if (taken === undefined) return;
  throw new UsageError(
    `npm took ${taken} for itself. Write -- after npm start (in PowerShell, '--' in quotes), or do npm run link once and use pintos-ts`,
  );
}
