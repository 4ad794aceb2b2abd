import { defineKernel } from '@pintos-ts/kernel-core';
import { tests } from '@pintos-ts/pintos-tests';
import { record, toHtml } from '@pintos-ts/trace';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import type { Greeting } from '../jobs/jobs.js';

export function greeting(): Greeting {
  const schedulers = bundledSchedulers();
  const empty = record(defineKernel({ schedulers }).boot());
  return {
    tests: tests.map(({ name, group }) => ({ name, group })),
    schedulers: schedulers.map(({ name, description = '', flags = [] }) => ({
      name,
      description,
      flags: flags.map(({ name, help, default: value }) => ({ name, help, default: value })),
    })),
    frames: { light: toHtml(empty, { theme: 'light' }), dark: toHtml(empty, { theme: 'dark' }) },
  };
}
