import type { RunResult } from '@pintos-ts/kernel-core';
import type { Judgement } from '@pintos-ts/testkit';
import { moduleOf } from '@pintos-ts/workbench/bench';
import { rulesFor, type Verdict } from '@pintos-ts/workbench/check';
import { declares } from '@pintos-ts/workbench/flags';
import { isOwnWork, schedulerFor } from '@pintos-ts/workbench/whose-code';
import { commandLine } from '../running/command-line.js';
import type { Context } from '../running/context.js';

/** Of a real kernel's run there is only the console. */
export type Result = Omit<Verdict, 'run'> & {
  readonly run?: Pick<RunResult, 'output'> | RunResult;
  readonly judgement?: Judgement;
};

export function inOneLine({ fault, run, judgement }: Result): string {
  const breach = judgement?.breach;
  const panic = run && 'outcome' in run && run.outcome === 'panic' ? run.message : undefined;
  if (breach && panic === undefined) return `broke the rule "${breach.rule}" at tick ${breach.time}.`;
  return (panic ?? fault).split('\n')[0]?.replace(/:$/, '.') ?? '';
}

/** One line, if a user's own `priority` or `mlfqs` has passed every test that it took. */
export function pointerToRules(context: Context, results: readonly Result[]): string[] {
  const commands = [...new Set(results.filter(isOwnWork).map(({ test }) => schedulerFor(context, test)))].flatMap(
    (plugin) => {
      const flags = context.flags.filter((word) => declares(plugin, word));
      const [module, rules] = [moduleOf(context, plugin), rulesFor(plugin, context.flags.includes('-handout'))];
      const hasFailed = results.some(({ test, passed }) => !passed && schedulerFor(context, test) === plugin);
      if (!module || !rules || hasFailed) return [];
      return commandLine(['verify', plugin.name, '--rules', rules, ...flags, '--plugin', module.source]);
    },
  );
  return commands.length > 0
    ? [`note: many wrong schedulers pass these tests too. Next: ${commands.join(' && ')}`]
    : [];
}
