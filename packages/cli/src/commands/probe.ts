import { probeKernel, type Finding, type ProbeResult } from '@pintos-ts/probe';
import type { RuleSetName } from '@pintos-ts/testkit';
import { judgeProbeLog, setsFor } from '@pintos-ts/workbench/probe-log';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, oneLine, plain, say, warn } from '../output/terminal.js';
import { withQemu } from '../real-kernel/qemu.js';
import { describeKernel, findKernel } from '../real-kernel/tree.js';
import { commandLine } from '../running/command-line.js';
import { refuseSimulatorOptions, type Context } from '../running/context.js';
import { makeFolder, save, withPath } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { addProbe, removeProbe } from './probe-install.js';

interface Options {
  readonly log?: string;
  readonly rules?: string;
  readonly qemu?: string;
  readonly runs: number;
  readonly seed: number;
  readonly json?: boolean;
  readonly outputDir?: string;
}

export default async function probe(context: Context, words: string[], options: Options): Promise<number> {
  const [first, second] = words;
  const isEdit = first === 'add' || first === 'remove';
  if (words.length !== (options.log !== undefined ? 0 : isEdit ? 2 : 1)) {
    throw new UsageError('write one of: probe add DIR, probe DIR, probe remove DIR, probe --log FILE');
  }
  refuseSimulatorOptions(context, 'probe works on a real kernel', isEdit ? [] : ['-handout', '-mlfqs']);
  if (isEdit) return (first === 'add' ? addProbe : removeProbe)(second as string);

  const sets = setsFor(context.flags, options.rules);
  if (options.outputDir !== undefined) makeFolder(options.outputDir);
  const { source, result } = await (first === undefined
    ? fromLog(options.log as string, sets)
    : fromKernel(first, sets, options));
  const files = result.findings.map((finding, index) => saveExhibits(finding, index + 1, context, options.outputDir));
  if (options.json) {
    const findings = result.findings.map((finding, index) => ({ ...finding, exhibits: undefined, ...files[index] }));
    sayJson({ source, ...result, findings });
  } else {
    for (const [index, { report }] of result.findings.entries()) {
      say(`\n${color.red(`Finding ${index + 1}:`)} ${plain(report)}`);
      if (files[index])
        say(oneLine(`  Saved: ${files[index].files.join(', ')}. On a right scheduler: ${files[index].simulate}`));
    }
    say(`\n${plain(result.summary)}`);
  }
  // With no finding and no pass, the kernel could not be judged.
  return result.passed ? 0 : result.findings.length > 0 ? 1 : 2;
}

interface Judged {
  readonly source: string;
  readonly result: ProbeResult;
}

async function fromKernel(folder: string, sets: RuleSetName[], { qemu, runs, seed }: Options): Promise<Judged> {
  const kernel = findKernel(folder);
  warn(describeKernel(kernel));
  const result = await withProgress((show) =>
    withQemu(kernel, qemu, (boot) =>
      probeKernel(kernel.image, boot, { sets, runs, seed, onProgress: (status) => show(() => status) }),
    ),
  );
  return { source: kernel.path, result };
}

function fromLog(file: string, sets: RuleSetName[]): Judged {
  const bytes = withPath('read', file, (located) => readFileSync(file === '-' ? 0 : located));
  const result = judgeProbeLog(file, bytes, sets);
  warn(`Judging the log in ${file}.`);
  return { source: file, result };
}

function saveExhibits(
  finding: Finding,
  number: number,
  { build }: Context,
  folder: string | undefined,
): { files: string[]; simulate: string } | undefined {
  if (folder === undefined) return undefined;
  const { html, workload, flags, c } = finding.exhibits(build);
  const stem = join(folder, `finding-${number}`);
  save(`${stem}.html`, html);
  save(`${stem}.json`, `${JSON.stringify(workload, undefined, 2)}\n`);
  save(`${stem}.c`, c);
  return {
    files: [`${stem}.html`, `${stem}.json`, `${stem}.c`],
    simulate: commandLine(['simulate', `${stem}.json`, ...flags]),
  };
}
