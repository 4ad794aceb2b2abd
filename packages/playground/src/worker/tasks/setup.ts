import { flagsForEach } from '@pintos-ts/kernel-core';
import { ownPlugins, type Bench } from '@pintos-ts/workbench/bench';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { choosesScheduler } from '@pintos-ts/workbench/flags';
import type { Input } from '@pintos-ts/workbench/simulate';
import { SourceError } from '@pintos-ts/workbench/user-module';
import { readWorkload, type Workload } from '@pintos-ts/workload';
import type { Job, Progress } from '../../jobs/jobs.js';
import type { Simulation, WorkFile } from '../../work/work.js';
import { benchOf, modulesOf } from './bench.js';

/** The schedulers that the Simulate panel asks for. */
interface Ticked {
  readonly bench: Bench;
  readonly names: readonly string[];
  /** The boot flags of each. */
  readonly flagLists: readonly (readonly string[])[];
}

const number = (typed: string): number | undefined => (typed.trim() === '' ? undefined : Number(typed));

export async function tickedSchedulers(
  job: Job<'simulate' | 'explore' | 'promise'>,
  progress: Progress,
  { timeLimit, replay }: { timeLimit?: number; replay?: string } = {},
): Promise<Ticked> {
  const { schedulers, cpus, switchCost, migrationCost, frequency } = job.settings;
  const isTicked = ({ name }: { name: string }): boolean => schedulers.includes(name);
  const machine = {
    cpus: number(cpus),
    switchCost: number(switchCost),
    migrationCost: number(migrationCost),
    frequency: number(frequency),
    replay,
  };
  const bench = await benchOf(job, progress, job.files.filter(isTicked), { machine, timeLimit, keepsBundled: true });
  const choice = bench.flags.find(choosesScheduler);
  if (choice) throw new SourceError(`Take ${choice} out of the flags, and tick that scheduler instead.`);
  const names = [...bundledSchedulers().filter(isTicked), ...ownPlugins(bench)].map(({ name }) => name);
  if (names.length === 0) throw new SourceError('Tick at least one scheduler.');
  return { bench, names, flagLists: flagsForEach(bench.build, bench.flags, names) };
}

/** Those, and what they are to run. */
export async function setUp(job: Job<'simulate' | 'explore'>, progress: Progress): Promise<Ticked & { input: Input }> {
  const { files, settings } = job;
  const file = files.find(({ name }) => name === settings.input);
  if (!file)
    throw new SourceError('There is nothing to run. Take a workload from Examples, or paste one into a New job table.');
  const forProgram = { timeLimit: number(settings.timeLimit), replay: settings.replay.trim() || undefined };
  const ticked = await tickedSchedulers(job, progress, file.kind === 'program' ? forProgram : {});
  progress.doing(`loading ${file.name}`);
  const [program] = modulesOf(job, file.kind === 'program' ? [file] : [], progress);
  return { ...ticked, input: program ?? read(file, settings) };
}

function read({ name, text }: WorkFile, { lowerIsHigher, columns, until }: Simulation): Workload {
  try {
    return readWorkload(text, {
      filename: name,
      lowerIsHigher,
      until: number(until),
      columns: columns.trim() === '' ? undefined : columns.split(',').map((column) => column.trim()),
    });
  } catch (error) {
    const { message } = error as Error;
    const line = /^: line (\d+)/.exec(message.slice(name.length))?.[1];
    throw new SourceError(message, line === undefined ? undefined : { file: name, line: Number(line) });
  }
}
