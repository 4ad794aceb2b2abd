import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import type { Kernel, Program } from '@pintos-ts/kernel-core';

export interface Row {
  readonly work: string;
  readonly result: string;
  readonly baseline?: string;
  readonly ratio?: number;
}

export type Benchmark = () => Row[] | Promise<Row[]>;

/** Does some work, and returns a measurement of it. */
export type Sampler = () => number;

export const build = defineKernel({ schedulers: [priority(), mlfqs()], callLimit: Infinity });

/** A run that ended early would look fast. */
export function finish(program: Program, kernel: Kernel = build.boot()): void {
  const { outcome, report } = kernel.run(program);
  if (outcome !== 'finished') throw new Error(report);
}

export function nanoseconds(action: () => void): number {
  const start = performance.now();
  action();
  return (performance.now() - start) * 1e6;
}

/** The median of each, after a round to warm up. They take turns, so that a busy spell on the machine hits them all. */
export function medians<const Samplers extends Sampler[]>(
  rounds: number,
  ...samplers: Samplers
): { [Index in keyof Samplers]: number } {
  const [, ...samples] = Array.from({ length: rounds + 1 }, () => samplers.map((sample) => sample()));
  const medianOf = (index: number): number | undefined =>
    samples.map((round) => round[index] as number).sort((a, b) => a - b)[rounds >> 1];
  return samplers.map((_, index) => medianOf(index)) as { [Index in keyof Samplers]: number };
}

/** What is still reachable, in bytes. */
export function liveBytes(): number {
  (globalThis.gc as () => void)();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export const grouped = (count: number): string => count.toLocaleString('en');
export const duration = (ns: number): string => withUnit(ns, ['ns', 'µs', 'ms', 's']);
export const size = (bytes: number): string => withUnit(bytes, ['B', 'kB', 'MB', 'GB']);

function withUnit(value: number, [unit, ...larger]: string[]): string {
  return value >= 1000 && larger.length > 0
    ? withUnit(value / 1000, larger)
    : `${Number(value.toPrecision(3))} ${unit}`;
}
