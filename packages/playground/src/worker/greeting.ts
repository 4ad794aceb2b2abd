import { defineKernel } from '@pintos-ts/kernel-core';
import { tests } from '@pintos-ts/pintos-tests';
import { promiseNames } from '@pintos-ts/testkit';
import { promiseOf } from '@pintos-ts/testkit/internal';
import { isBeyondHandout } from '@pintos-ts/testkit/internal';
import { record, toHtml } from '@pintos-ts/trace';
import { basicSchedulers, bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { probeParts } from '@pintos-ts/workbench/probe-log';
import type { Greeting } from '../jobs/jobs.js';

export function greeting(): Greeting {
  const empty = record(defineKernel({ schedulers: basicSchedulers() }).boot());
  return {
    tests: tests.map(({ name, group }) => ({ name, group, isInHandout: !isBeyondHandout({ name }) })),
    schedulers: bundledSchedulers().map(({ name, description = '', flags = [] }) => ({
      name,
      description,
      flags: flags.map(({ name, help, default: value }) => ({ name, help, default: value })),
    })),
    promises: promiseNames
      .map(promiseOf)
      .map(({ name, bound, rules }) => ({ name, bound, statement: rules[0]?.statement ?? '' })),
    probe: probeParts(),
    frames: { light: toHtml(empty, { theme: 'light' }), dark: toHtml(empty, { theme: 'dark' }) },
  };
}
