import type { BootOutput, BootRequest } from '@pintos-ts/probe';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { cleaningUp, HAS_GROUPS, killGroup } from '../system/children.js';
import { locate } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { diskOf, is64Bit } from './disk.js';
import { watchConsole } from './console.js';
import type { BuiltKernel } from './tree.js';

/** `shift` sets the speed of the machine: an instruction takes 2^shift nanoseconds. */
export type Boot = (request: BootRequest, shift?: number) => Promise<BootOutput>;

/** Gives `work` a way to boot copies of the kernel, a few at a time. However it ends, no process or file is left. */
export async function withQemu<T>(
  kernel: BuiltKernel,
  given: string | undefined,
  work: (boot: Boot) => Promise<T>,
): Promise<T> {
  const qemu = new Qemu(kernel, given);
  return cleaningUp(
    () => qemu.stop(),
    () => work((request, shift = 2) => qemu.boot(request, shift)),
  );
}

class Qemu {
  private readonly kernel: BuiltKernel;
  private readonly program: string;
  private readonly folder = mkdtempSync(join(tmpdir(), 'pintos-ts-qemu-'));
  private readonly running = new Set<ChildProcess>();
  private readonly waiting: (() => void)[] = [];
  private freeCores = Math.min(availableParallelism(), 8);
  private boots = 0;
  private isStopped = false;

  constructor(kernel: BuiltKernel, given: string | undefined) {
    this.kernel = kernel;
    const usual = is64Bit(kernel.image) ? 'qemu-system-x86_64' : 'qemu-system-i386';
    this.program = given === undefined ? usual : /[/\\]/.test(given) ? locate(given) : given;
  }

  async boot(request: BootRequest, shift: number): Promise<BootOutput> {
    if (this.freeCores-- <= 0) await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.isStopped) throw new UsageError('QEMU was stopped');
      return await this.run(request, shift);
    } finally {
      this.freeCores++;
      this.waiting.shift()?.();
    }
  }

  stop(): void {
    this.isStopped = true;
    for (const child of this.running) killGroup(child);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private async run(request: BootRequest, shift: number): Promise<BootOutput> {
    const stem = join(this.folder, String(++this.boots));
    const [disk, output, errors] = [`${stem}.dsk`, `${stem}.out`, `${stem}.err`];
    writeFileSync(disk, diskOf(this.kernel.loader, request.image, request.words));
    // Files, since a full pipe would hold up the guest, and move its ticks.
    const files = [openSync(output, 'w'), openSync(errors, 'w')];
    const options = optionsFor(disk, shift);
    // In a group of its own, so that it can be stopped whole even if it is a script around the real program.
    const child = spawn(this.program, options, { stdio: ['ignore', ...files], detached: HAS_GROUPS });
    for (const file of files) closeSync(file);
    this.running.add(child);
    try {
      await once(child, 'spawn').catch((error: NodeJS.ErrnoException) => this.explainAbsence(error));
      const result = await watchConsole(output, request, () => hasEnded(child));
      // A guest that resets or powers off makes QEMU exit quietly. A failure of QEMU is not the kernel's fault.
      const complaint = readFileSync(errors, 'utf8')
        .replace(/^.*warning:.*$/gim, '')
        .trim()
        .slice(-400);
      const hasFailed = child.signalCode !== null || (child.exitCode !== 0 && (complaint !== '' || result.text === ''));
      if (result.ending !== 'exit' || !hasFailed) return result;
      throw new UsageError(
        `${this.program} failed (${child.signalCode ?? `exit status ${child.exitCode}`}). Try another with --qemu\n${complaint}`.trim(),
      );
    } finally {
      killGroup(child);
      while (child.pid !== undefined && !hasEnded(child)) await delay(2);
      this.running.delete(child);
      for (const file of [disk, output, errors]) rmSync(file, { force: true });
    }
  }

  private explainAbsence({ code }: NodeJS.ErrnoException): never {
    const advice = 'Install QEMU (on Debian and Ubuntu, the package qemu-system-x86), or name it with --qemu';
    throw new UsageError(`cannot run ${this.program}: ${code === 'ENOENT' ? 'it was not found' : code}. ${advice}`);
  }
}

/** The clock goes by instructions, and skips idle time, so a boot is quick and repeats exactly. */
function optionsFor(disk: string, shift: number): string[] {
  return [
    ...['-m', '32', '-net', 'none', '-display', 'none', '-monitor', 'none', '-serial', 'stdio'],
    ...['-no-reboot', '-icount', `shift=${shift},sleep=off`, '-rtc', 'base=2020-01-01T00:00:00,clock=vm'],
    ...['-drive', `file=${disk.replaceAll(',', ',,')},format=raw,index=0,media=disk`],
  ];
}

const hasEnded = ({ exitCode, signalCode }: ChildProcess): boolean => exitCode !== null || signalCode !== null;
