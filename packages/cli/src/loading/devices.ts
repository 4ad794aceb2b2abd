import type { Device } from '@pintos-ts/kernel-core';
import { UsageError } from '../system/usage-error.js';

const SHAPE = { name: 'string', line: 'number', attach: 'function' };

/** A program's `devices` export. The kernel checks their lines when it boots. */
export function devicesIn({ devices = [] }: Record<string, unknown>, file: string): Device[] {
  if (!Array.isArray(devices)) throw new UsageError(`${file}: devices must be a list: export const devices = [disk]`);
  for (const [index, device] of (devices as unknown[]).entries()) {
    const wrong = Object.entries(SHAPE).find(([key, type]) => typeof Object(device)[key] !== type);
    if (!wrong) continue;
    const [key, type] = wrong;
    throw new UsageError(
      `${file}: devices[${index}] is no device: its ${key} must be a ${type}, in { name, line, attach }`,
    );
  }
  return devices as Device[];
}
