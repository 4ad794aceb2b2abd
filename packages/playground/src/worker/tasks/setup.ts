import {
  defineKernel,
  type Device,
  type KernelBuild,
  type Program,
  type Scenario,
  type SchedulerPlugin,
} from '@pintos-ts/kernel-core';
import { readWorkload, type Workload } from '@pintos-ts/workload';
import type { Job, Progress } from '../../jobs/jobs.js';
import type { Simulation, WorkFile } from '../../work/work.js';
import { bundled } from '../loading/libraries.js';
import { Modules } from '../loading/modules.js';
import { loadPlugins, namesOf, renamed } from '../loading/plugins.js';
import { FileError } from '../loading/problems.js';
import { choosesScheduler, flagsIn } from './flags.js';

/** What the form of the Simulate panel asks for. */
export interface Setup {
  readonly name: string;
  readonly build: KernelBuild;
  /** The boot flags of each chosen scheduler. */
  readonly hands: readonly (readonly string[])[];
  /** A program is loaded afresh for each run, and brings its own devices. */
  readonly input: Workload | { load(): Promise<{ program: Program; build: KernelBuild }> };
}

const number = (typed: string): number | undefined => (typed.trim() === '' ? undefined : Number(typed));

export async function setUp({ files, settings }: Job<'simulate' | 'explore'>, progress: Progress): Promise<Setup> {
  const file = files.find(({ name }) => name === settings.input);
  if (!file)
    throw new FileError('There is nothing to run. Take a workload from Examples, or paste one into a New job table.');
  const flags = flagsIn(settings.flags);
  const choice = flags.find(choosesScheduler);
  if (choice) throw new FileError(`Take ${choice} out of the flags, and tick that scheduler instead.`);

  const modules = new Modules(files);
  const schedulers = bundled();
  const chosen = schedulers.filter(({ name }) => settings.schedulers.includes(name));
  const own = files.filter(({ name }) => settings.schedulers.includes(name));
  for (const { plugin } of await loadPlugins(modules, own, progress)) {
    const distinct = apartFrom(schedulers, plugin);
    schedulers.push(distinct);
    chosen.push(distinct);
  }
  if (chosen.length === 0) throw new FileError('Tick at least one scheduler.');

  const { cpus, switchCost, migrationCost } = settings;
  const parts = {
    schedulers,
    cpus: number(cpus),
    switchCost: number(switchCost),
    migrationCost: number(migrationCost),
  };
  const build = defineKernel(parts);
  const hands = build.dealFlags(
    flags,
    chosen.map(({ name }) => name),
  );

  async function load(): Promise<{ program: Program; build: KernelBuild }> {
    const exports = await modules.load(file as WorkFile);
    const program = (exports?.default ?? exports) as Partial<Scenario> | undefined;
    if (typeof program !== 'function' && typeof program?.arrivals !== 'function') {
      throw new FileError(`${settings.input} has no main: write export default function* main(api) { ... }`);
    }
    return { program: program as Program, build: defineKernel({ ...parts, devices: exports.devices as Device[] }) };
  }
  progress.doing(`loading ${file.name}`);
  return { name: file.name, build, hands, input: file.kind === 'program' ? { load } : read(file, settings) };
}

/** The user's `priority` becomes `my-priority`, so that it can be compared with the bundled one. */
function apartFrom(others: readonly SchedulerPlugin[], plugin: SchedulerPlugin): SchedulerPlugin {
  const taken = others.flatMap(namesOf);
  let { name } = plugin;
  while (taken.includes(name)) name = `my-${name}`;
  return renamed(plugin, name, []);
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
