import * as fixedPoint from '@pintos-ts/fixed-point';
import * as hwTimer from '@pintos-ts/hw-timer';
import * as kernelCore from '@pintos-ts/kernel-core';
import * as pintosTests from '@pintos-ts/pintos-tests';
import * as schedClassic from '@pintos-ts/sched-classic';
import * as schedFair from '@pintos-ts/sched-fair';
import * as schedMlfqs from '@pintos-ts/sched-mlfqs';
import * as schedPriority from '@pintos-ts/sched-priority';
import * as schedRealtime from '@pintos-ts/sched-realtime';
import * as testkit from '@pintos-ts/testkit';
import * as trace from '@pintos-ts/trace';
import * as workload from '@pintos-ts/workload';
import { copyOf } from '../plugins.js';

const LIBRARIES: Readonly<Record<string, object>> = {
  '@pintos-ts/fixed-point': fixedPoint,
  '@pintos-ts/hw-timer': hwTimer,
  '@pintos-ts/kernel-core': kernelCore,
  '@pintos-ts/pintos-tests': pintosTests,
  '@pintos-ts/sched-classic': schedClassic,
  '@pintos-ts/sched-fair': schedFair,
  '@pintos-ts/sched-mlfqs': schedMlfqs,
  '@pintos-ts/sched-priority': schedPriority,
  '@pintos-ts/sched-realtime': schedRealtime,
  '@pintos-ts/testkit': testkit,
  '@pintos-ts/trace': trace,
  '@pintos-ts/workload': workload,
};

export const LIBRARY_NAMES = Object.keys(LIBRARIES);

/** Lets a lone file import our packages with nothing installed. `onBorrow` hears when it creates a scheduler of ours. */
export function librariesFor(onBorrow: (name: string) => void): Record<string, object> {
  function noticed(value: unknown): unknown {
    if (typeof value === 'function') return (...args: unknown[]) => noticed(Reflect.apply(value, undefined, args));
    if (Array.isArray(value)) return value.map(noticed);
    if (!('create' in Object(value))) return value;
    const plugin = value as kernelCore.SchedulerPlugin;
    return kernelCore.defineScheduler(
      copyOf(plugin, { create: (host) => (onBorrow(plugin.name), plugin.create(host)) }),
    );
  }
  const mapped = (object: object, change: (value: unknown, key: string) => unknown): Record<string, object> =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key) as object]));
  return mapped(LIBRARIES, (library, name) =>
    name.startsWith('@pintos-ts/sched-') ? mapped(library as object, noticed) : library,
  );
}
