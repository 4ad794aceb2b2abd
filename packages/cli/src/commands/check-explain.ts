import type { TestResult } from '@pintos-ts/pintos-tests';
import type { Judgement } from '@pintos-ts/testkit';
import { declares } from '../loading/declares.js';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';

/** What the rules have to say of each test that failed. */
export async function judgeFailures(
  { build, flags, timeLimit }: Context,
  results: readonly TestResult[],
): Promise<Map<TestResult, Judgement>> {
  const failures = results.filter(({ passed }) => !passed);
  // A run in which all pass does not load the judge.
  if (failures.length === 0) return new Map();
  const { judgeTest } = await import('@pintos-ts/testkit');
  return new Map(failures.map((result) => [result, judgeTest(build, result.test, { flags, timeLimit })]));
}

/** One line, if a user's own `priority` or `mlfqs` has passed every test that it took. */
export function pointerToRules(context: Context, results: readonly TestResult[]): string | undefined {
  const { build, flags, modules } = context;
  const own = modules.flatMap(({ plugins }) => plugins);
  const commands = ['priority', 'mlfqs'].flatMap((name) => {
    const plugin = build.schedulerFor(name === 'mlfqs' ? ['-mlfqs'] : flags);
    const taken = results.filter(({ test }) => (test.group === 'mlfqs') === (name === 'mlfqs'));
    const isOwn = own.includes(plugin) && [plugin.name, ...(plugin.aliases ?? [])].includes(name);
    if (!isOwn || taken.length === 0 || taken.some(({ passed }) => !passed)) return [];
    const ownFlags = flags.filter((word) => declares(plugin, word));
    const source = sharedOptions({
      modules: modules.filter(({ plugins }) => plugins.includes(plugin)),
      timeLimit: undefined,
    });
    const set = ownFlags.includes('-handout') ? `${name}-handout` : name;
    return commandLine(['verify', name, '--rules', set, ...ownFlags, ...source]);
  });
  return commands.length > 0
    ? `note: many wrong schedulers pass these tests too. Next: ${commands.join(' && ')}`
    : undefined;
}
