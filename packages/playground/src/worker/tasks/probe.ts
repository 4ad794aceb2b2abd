import { defineKernel } from '@pintos-ts/kernel-core';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { judgeProbeLog, setsFor } from '@pintos-ts/workbench/probe-log';
import type { Job, Probed, Progress } from '../../jobs/jobs.js';
import { dataOf } from '../../jobs/timeline-data.js';

/** Judges what the probe printed in a real kernel. */
export function probe({ settings: { source, log, flags } }: Job<'probe'>, progress: Progress): Promise<Probed> {
  progress.doing(`judging ${source}`);
  const { passed, summary, findings } = judgeProbeLog(source, log, setsFor(flags.split(' ')));
  // An assignment's page has no right scheduler to draw beside the kernel's.
  const schedulers = bundledSchedulers();
  const shown = findings.map((finding) => {
    const made = schedulers.length > 0 ? finding.exhibits(defineKernel({ schedulers })) : undefined;
    return { report: finding.report, exhibits: made && { timeline: dataOf(made.html), c: made.c } };
  });
  return Promise.resolve({ passed, summary, findings: shown });
}
