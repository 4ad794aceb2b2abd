import type { TestResult } from '@pintos-ts/pintos-tests';
import { moduleOf } from '@pintos-ts/workbench/bench';
import { rulesFor } from '@pintos-ts/workbench/check';
import { declares } from '@pintos-ts/workbench/flags';
import { commandLine } from '../running/command-line.js';
import type { Context } from '../running/context.js';

/** One line, if a user's own `priority` or `mlfqs` has passed every test that it took. */
export function pointerToRules(context: Context, results: readonly TestResult[]): string | undefined {
  const commands = ['priority', 'mlfqs'].flatMap((name) => {
    const plugin = context.build.schedulerFor(name === 'mlfqs' ? ['-mlfqs'] : context.flags);
    const taken = results.filter(({ test }) => (test.group === 'mlfqs') === (name === 'mlfqs'));
    const flags = context.flags.filter((word) => declares(plugin, word));
    const [module, rules] = [moduleOf(context, plugin), rulesFor(plugin, flags.includes('-handout'))];
    if (!module || !rules?.startsWith(name) || taken.length === 0 || taken.some(({ passed }) => !passed)) return [];
    return commandLine(['verify', name, '--rules', rules, ...flags, '--plugin', module.source]);
  });
  return commands.length > 0
    ? `note: many wrong schedulers pass these tests too. Next: ${commands.join(' && ')}`
    : undefined;
}
