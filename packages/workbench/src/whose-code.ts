import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { selectTests, type PintosTest } from '@pintos-ts/pintos-tests';
import { moduleOf, type Bench } from './bench.js';
import { counted } from './counted.js';
import { choosesScheduler, declares } from './flags.js';
import type { PluginModule } from './plugins.js';
import { UsageError } from './usage-error.js';

export const BUNDLED = 'bundled';

/** Whose scheduler took a test. */
export interface Authorship {
  readonly test: PintosTest;
  /** The plugin as it was given, or `BUNDLED`. */
  readonly source: string;
  /** The bundled schedulers that the plugin imported, and ran in this test. */
  readonly borrowed: readonly string[];
  readonly trouble?: 'hung' | 'skipped';
}

export const isOwnWork = ({ source, borrowed }: Authorship): boolean => source !== BUNDLED && borrowed.length === 0;

/** The name of the scheduler that a test boots with. */
export function schedulerNameFor({ flags: own, group }: PintosTest, flags: readonly string[]): string {
  const choice = own.find(choosesScheduler) ?? (group === 'mlfqs' ? '-mlfqs' : flags.find(choosesScheduler));
  return choice?.replace(/^-(sched=)?/, '') ?? 'priority';
}

export const schedulerFor = ({ build, flags }: Bench, test: PintosTest): SchedulerPlugin =>
  build.schedulerFor([`-sched=${schedulerNameFor(test, flags)}`]);

/** An extra test may name a scheduler that is not there. Running it says so. */
export function moduleFor({ modules, flags }: Bench, test: PintosTest): PluginModule | undefined {
  return modules.find((module) => module.has(schedulerNameFor(test, flags)));
}

/** Otherwise the bundled schedulers would take every test, and pass. */
export function refuseUnusedPlugins(bench: Bench, suite: readonly PintosTest[]): void {
  // A misspelt -sched has an error of its own.
  bench.build.schedulerFor(bench.flags);
  if (bench.modules.length === 0 || suite.some((test) => moduleFor(bench, test))) return;
  throw new UsageError(['no test would run your code.', ...bench.modules.map(howToChoose)].join(' '));
}

function howToChoose({ source, plugins: [plugin] }: PluginModule): string {
  const name = plugin?.name;
  const renaming = name === 'priority' ? '' : 'name it "priority" or "mlfqs", or ';
  return `The scheduler in ${source} is "${name}": to test it, ${renaming}give -sched=${name}.`;
}

export const whyPassedOver = ({ source, passedOver }: PluginModule, name: string): string | undefined =>
  passedOver.includes(name)
    ? `The ${name} in ${source} is not its default export. To test both, write export default [one, other].`
    : undefined;

/** Sentences that say which file ran which tests, and which ran on a bundled scheduler. */
export function whoseCode(bench: Bench, results: readonly Authorship[]): string[] {
  const testsOf = new Map<string, PintosTest[]>();
  const skipped = results.filter(({ trouble }) => trouble === 'skipped');
  for (const { test, source, borrowed } of results.filter((result) => !skipped.includes(result))) {
    const lent = `The bundled ${borrowed.join(' and ')}, imported by ${source},`;
    const own = source === BUNDLED ? `The bundled ${schedulerFor(bench, test).name}` : source;
    const title = borrowed.length > 0 ? lent : own;
    testsOf.set(title, [...(testsOf.get(title) ?? []), test]);
  }
  const idle = bench.modules.filter((module) => !results.some(({ source }) => source === module.source));
  const stoodIn = results.flatMap(({ source, test }) =>
    source === BUNDLED ? schedulerNameFor(test, bench.flags) : [],
  );
  const isInSuite = (module: PluginModule): boolean => selectTests().some((test) => moduleFor(bench, test) === module);
  return [
    ...[...testsOf].map(([title, tests]) => `${title} ran ${describeTests(tests)}.`),
    ...(skipped.length > 0
      ? [`After several had hung, we skipped ${describeTests(skipped.map(({ test }) => test))}.`]
      : []),
    ...idle.map((module) => `${module.source} ran no test.${isInSuite(module) ? '' : ` ${howToChoose(module)}`}`),
    ...[...new Set(stoodIn)].flatMap((name) => bench.modules.flatMap((module) => whyPassedOver(module, name) ?? [])),
    ...(bench.flags.includes('-handout') ? withoutHandout(bench, results) : []),
  ];
}

function withoutHandout(bench: Bench, results: readonly Authorship[]): string[] {
  return [...new Set(results.map(({ test }) => schedulerFor(bench, test)))].flatMap((plugin) => {
    const source = moduleOf(bench, plugin)?.source;
    if (source === undefined || declares(plugin, '-handout')) return [];
    return `${source} has no flag -handout, so it ran as it always does.`;
  });
}

/** `alarm-*` stands for all of PintOS's tests of that group. */
function describeTests(tests: readonly PintosTest[]): string {
  const stock = selectTests();
  const isWhole = (test: PintosTest): boolean =>
    stock.includes(test) && stock.every((other) => other.group !== test.group || tests.includes(other));
  const names = new Set(tests.map((test) => (isWhole(test) ? `${test.group}-*` : test.name)));
  return `${counted(tests.length, 'test')}: ${[...names].join(', ')}`;
}
