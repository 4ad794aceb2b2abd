import { defineKernel } from '@pintos-ts/kernel-core';
import type { Device, KernelBuild, Program, RunResult, Scenario } from '@pintos-ts/kernel-core';
import type { Bench } from './bench.js';
import { UsageError } from './usage-error.js';
import type { Exports, UserModule } from './user-module.js';

export interface Runnable {
  readonly program: Program;
  /** The bench's kernel, with the program's devices. */
  readonly build: KernelBuild;
}

/** Loads a thread program afresh. Its devices are then new too, so it needs a new kernel. */
export async function loadProgram({ build, machine }: Bench, { source, load }: UserModule): Promise<Runnable> {
  const exports = await load();
  const program = (exports?.default ?? exports) as Partial<Scenario> | undefined;
  if (typeof program !== 'function' && typeof program?.arrivals !== 'function') {
    throw new UsageError(`${source} has no main: write export default function* main(api) { ... }`);
  }
  const devices = devicesIn(exports, source);
  return {
    program: program as Program,
    build: devices.length === 0 ? build : defineKernel({ schedulers: build.schedulers, devices, ...machine }),
  };
}

const DEVICE_SHAPE = { name: 'string', line: 'number', attach: 'function' };

/** The kernel checks their lines when it boots. */
function devicesIn({ devices = [] }: Exports, source: string): Device[] {
  if (!Array.isArray(devices)) throw new UsageError(`${source}: devices must be a list: export const devices = [disk]`);
  for (const [index, device] of (devices as unknown[]).entries()) {
    const wrong = Object.entries(DEVICE_SHAPE).find(([key, type]) => typeof (Object(device) as Exports)[key] !== type);
    if (!wrong) continue;
    const [key, type] = wrong;
    throw new UsageError(
      `${source}: devices[${index}] is no device: its ${key} must be a ${type}, in { name, line, attach }`,
    );
  }
  return devices as Device[];
}

/** An affinity that does not fit the machine is bad input, as in a workload. A program's comes to light only as it runs. */
export function refuseBadAffinity(source: string, result: RunResult): void {
  if (result.outcome !== 'panic' || result.cause !== 'misuse') return;
  if ((result.error as { code?: string }).code !== 'BAD_AFFINITY') return;
  throw new UsageError(`${source}: ${result.message}${result.frame ? `\n  at ${result.frame}` : ''}`);
}
