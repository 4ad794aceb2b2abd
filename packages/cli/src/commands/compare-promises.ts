import { flagsForEach } from '@pintos-ts/kernel-core';
import { promiseNames } from '@pintos-ts/testkit';
import { namedSchedulers } from '@pintos-ts/workbench/contestants';
import { counted } from '@pintos-ts/workbench/counted';
import { everyScheduler, promiseRow, type PromiseRow } from '@pintos-ts/workbench/promise-table';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { say } from '../output/terminal.js';
import type { Context } from '../running/context.js';
import { loadWorkload, type InputOptions, type OutputOptions } from '../running/workloads.js';
import { isFile } from '../system/files.js';
import { watchdog } from '../system/watchdog.js';

const COLUMN = 'contract broken'.length;

/** The first word is a workload to try as well, or else a scheduler like the rest. */
export default async function comparePromises(
  context: Context,
  first: string | undefined,
  rest: string[],
  options: InputOptions & OutputOptions,
): Promise<number> {
  const { cpus } = context.machine;
  const file = first !== undefined && (isFile(first) || /^-$|[./\\]/.test(first)) ? first : undefined;
  const named = namedSchedulers(context, first === undefined || file ? rest : [first, ...rest]);
  const names = named.length > 0 ? named : everyScheduler(context);
  const flagLists = flagsForEach(context.build, context.flags, names);
  const workloads = file ? [await loadWorkload(file, { ...options, cpus: cpus ?? 1 })] : [];

  const width = Math.max(...['scheduler', ...names].map(({ length }) => length));
  const cellsOf = ({ scheduler, keeps }: PromiseRow): string[] => [
    scheduler,
    ...promiseNames.map((name) => keeps[name]),
  ];
  function sayRow(cells: readonly string[]): void {
    if (options.csv) sayCsv([cells]);
    else if (!options.json)
      say(
        cells
          .map((cell, column) => cell.padEnd(column === 0 ? width : COLUMN))
          .join(' ')
          .trimEnd(),
      );
  }

  // Each row is printed as it comes, since the whole takes a minute or two.
  const rows: PromiseRow[] = [];
  for (const [index, name] of names.entries()) {
    const bench = { ...context, flags: flagLists[index] ?? [] };
    const row = await withProgress((show) =>
      promiseRow(bench, name, { workloads, watchdog, onProgress: (promise) => show(() => `${name}: ${promise}`) }),
    );
    if (rows.length === 0) sayRow(['scheduler', ...promiseNames]);
    rows.push(row);
    sayRow(cellsOf(row));
  }

  if (options.json) sayJson({ cpus, schedulers: rows });
  else if (!options.csv) {
    const machine = cpus === undefined ? '1, 2, 3 and 8 CPUs' : counted(cpus, 'CPU');
    say(`\nJudged by the default bounds on ${machine}, over random workloads${file ? ' and yours' : ''}.`);
    if (cpus === undefined)
      say('"one CPU" is kept there, but broken on several, or the scheduler does not handle them.');
    say('To see a breach, use verify SCHEDULER --promise NAME.');
  }
  return rows.some(({ keeps }) => Object.values(keeps).includes('contract broken')) ? 1 : 0;
}
