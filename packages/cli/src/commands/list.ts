import { flagsForEach, type Flag, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { tests } from '@pintos-ts/pintos-tests';
import type { Context } from '../running/context.js';
import { table } from '../output/table.js';
import { sayJson } from '../output/json.js';
import { color, oneLine, say } from '../output/terminal.js';

export default function list({ build, flags }: Context, options: { readonly json?: boolean }): number {
  const { schedulers } = build;
  build.schedulerFor(flags);
  flagsForEach(
    build,
    flags,
    schedulers.map(({ name }) => name),
  );
  if (options.json) {
    sayJson({
      schedulers: schedulers.map(({ name, aliases = [], description = '', flags = [], multiCpu = false }) => ({
        name,
        aliases,
        description,
        flags,
        multiCpu,
      })),
      tests: tests.map(({ name, group, points }) => ({ name, group, points })),
    });
    return 0;
  }
  say(color.bold('Schedulers (-sched=NAME; the first is the default)'));
  say(indent(table(schedulers.flatMap(schedulerRows), 2)));
  const single = schedulers.filter(({ multiCpu }) => !multiCpu).map(({ name }) => name);
  say(indent(`All handle several CPUs (--cpus N)${single.length > 0 ? `, except ${single.join(', ')}` : ''}.`));
  say();
  say(color.bold('Tests (points)'));
  say(indent(table(tests.map(({ name, points }) => [name, String(points)]))));
  return 0;
}

function schedulerRows({ name, aliases = [], description = '', flags = [] }: SchedulerPlugin): string[][] {
  return [[[name, ...aliases].join(', '), description], ...flags.map(flagRow)].map((row) =>
    row.map((cell) => oneLine(String(cell))),
  );
}

function flagRow({ name, help = '', default: fallback }: Flag): string[] {
  if (typeof fallback === 'boolean') return [`  -${name}`, help];
  return [`  -${name}=${typeof fallback === 'number' ? 'N' : 'TEXT'}`, `${help} (default ${fallback})`];
}

const indent = (text: string): string => text.replace(/^/gm, '  ');
