import type { KernelBuild, KernelParts } from '../types/kernel.js';
import { chooseScheduler, flagsForEach, readFlags } from './flags.js';
import { BootedKernel } from './kernel.js';
import { resolveOptions } from './options.js';
import { checkPlugins } from './plugins.js';

/** Composes a kernel from schedulers and devices. Each `boot` gives a machine of its own. */
export function defineKernel(parts: KernelParts): KernelBuild {
  checkPlugins(parts.schedulers);
  const schedulers = [...parts.schedulers];
  const devices = [...(parts.devices ?? [])];
  const defaults = resolveOptions(parts, {});
  return {
    schedulers,
    boot: (flags = [], options = {}) =>
      new BootedKernel(flags, readFlags(schedulers, flags), resolveOptions(defaults, options), devices),
    schedulerFor: (flags) => chooseScheduler(schedulers, flags),
    dealFlags: (flags, names) => flagsForEach({ schedulers }, flags, names),
  };
}
