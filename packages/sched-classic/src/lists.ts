import type { Flag, SchedulerHost } from '@pintos-ts/kernel-core';

/** The numbers of a flag such as `-quanta=2,4`. `what` says which ones are valid. */
export function listOf(
  host: SchedulerHost,
  flag: Flag<string>,
  what: string,
  isValid: (n: number) => boolean,
): number[] {
  const text = host.flag(flag);
  const list = text.split(',').map((word) => (word.trim() === '' ? NaN : Number(word)));
  if (!list.every(isValid)) refuse(`-${flag.name} must be ${what}, with commas between, got ${JSON.stringify(text)}`);
  return list;
}

/** The name says that the fault is in the flags, and not in the plugin. */
export function refuse(message: string): never {
  throw Object.assign(new Error(message), { name: 'BootError' });
}
