import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { describe, it } from 'vitest';
import { verify, type PromiseOptions, type Verification } from './verify/verify.js';

/** Registers vitest cases: one for the contract, one for any `rules`, and one for each of the `promises`. */
export function describeScheduler(plugin: SchedulerPlugin, options: Partial<PromiseOptions> = {}): void {
  const { rules, promises = [], ...common } = options;
  const machine = common.cpus === undefined ? [] : [`on ${common.cpus} CPU${common.cpus === 1 ? '' : 's'}`];
  describe([plugin.name, ...(common.flags ?? []), ...machine].join(' '), () => {
    keeps('the contract', () => verify(plugin, common));
    if (rules !== undefined)
      keeps(`the rules of ${typeof rules === 'string' ? rules : rules.name}`, () =>
        verify(plugin, { ...common, rules }),
      );
    for (const promise of promises)
      keeps(`the promise ${promise}`, () => verify(plugin, { ...common, promises: [promise] }));
  });
}

function keeps(what: string, judge: () => Verification<object>): void {
  // A verdict must not depend on how busy the computer is.
  it(`keeps ${what}`, { timeout: 0 }, () => {
    const { failure, report } = judge();
    if (!failure) return;
    const { workload, cpus = 1, frequency = 100 } = failure;
    const options = `--cpus ${cpus}${frequency === 100 ? '' : ` --frequency ${frequency}`}`;
    throw new Error(
      `${report}\n\nTo replay it, save this and run "pintos-ts simulate" with ${options}:\n${JSON.stringify(workload)}`,
    );
  });
}
