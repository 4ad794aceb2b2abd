import type { KernelBuild } from '@pintos-ts/kernel-core';
import { describe, it } from 'vitest';
import { booter, runTest, selectTests, type SuiteOptions } from './suite.js';

export type { SuiteOptions } from './suite.js';
export type { PintosTest } from './test.js';

/** Registers the PintOS tests as vitest cases, one each. */
export function describePintosTests(build: KernelBuild, options: SuiteOptions = {}): void {
  describe(['PintOS thread tests', ...(options.flags ?? [])].join(' '), () => {
    const boot = booter(build, options);
    for (const test of selectTests(options.patterns, options.tests)) {
      it(test.name, () => {
        const { passed, fault } = runTest(boot(test), test);
        if (!passed) throw new Error(fault);
      });
    }
  });
}
