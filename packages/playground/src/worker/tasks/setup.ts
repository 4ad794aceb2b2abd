import { flagsForEach } from '@pintos-ts/kernel-core';
import { ownPlugins, type Bench } from '@pintos-ts/workbench/bench';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { choosesScheduler } from '@pintos-ts/workbench/flags';
import type { Input } from '@pintos-ts/workbench/simulate';
import { readWorkload, type Workload } from '@pintos-ts/workload';
import type { Job, Progress } from '../../jobs/jobs.js';
import type { Simulation, WorkFile } from '../../work/work.js';
import { FileError } from '../loading/problems.js';
import { benchOf, modulesOf } from './bench.js';

/** What the form of the Simulate panel asks for. */
export interface Setup {
  readonly bench: Bench;
  /** The chosen schedulers, and the boot flags of each. */
  readonly names: readonly string[];
  readonly flagLists: readonly (readonly string[])[];
  readonly input: Input;
}

const number = (typed: string): number | undefined => (typed.trim() === '' ? undefined : Number(typed));

export async function setUp(job: Job<'simulate' | 'explore'>, progress: Progress): Promise<Setup> {
  const { files, settings } = job;
  const file = files.find(({ name }) => name === settings.input);
  if (!file)
    throw new FileError('There is nothing to run. Take a workload from Examples, or paste one into a New job table.');

  const isTicked = ({ name }: { name: string }): boolean => settings.schedulers.includes(name);
  const { cpus, switchCost, migrationCost } = settings;
  const machine = { cpus: number(cpus), switchCost: number(switchCost), migrationCost: number(migrationCost) };
  const bench = await benchOf(job, progress, files.filter(isTicked), { machine, keepsBundled: true });
  const choice = bench.flags.find(choosesScheduler);
  if (choice) throw new FileError(`Take ${choice} out of the flags, and tick that scheduler instead.`);
  const own = ownPlugins(bench);
  const bundled = bundledSchedulers().filter(isTicked);
  const names = [...bundled, ...own].map(({ name }) => name);
  if (names.length === 0) throw new FileError('Tick at least one scheduler.');

  const flagLists = flagsForEach(bench.build, bench.flags, names);
  progress.doing(`loading ${file.name}`);
  const [program] = modulesOf(job, file.kind === 'program' ? [file] : [], progress);
  return { bench, names, flagLists, input: program ?? read(file, settings) };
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
    throw new FileError(message, name, line === undefined ? undefined : Number(line));
  }
}
