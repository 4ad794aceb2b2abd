import { InvalidArgumentError, type Command, type Option } from 'commander';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';
import { readLauncherOption } from './launcher.js';

interface Words {
  /** Single-dash words, for the kernel. */
  readonly flags: string[];
  /** Bundles of the launcher's letters, such as `-vk`, which are dropped unless a scheduler has a flag of that name. */
  readonly dropped: string[];
  /** Everything else, for commander. */
  readonly rest: string[];
  readonly warnings: string[];
}

/** Commander would read `-mlfqs` as five short options, so the kernel's flags are taken out first. */
export function separateFlags(words: readonly string[], program: Command): Words {
  const options = optionsOf(program);
  const takesValue = new Set(options.filter(({ required }) => required).flatMap(({ long, short }) => [long, short]));
  // Only a real kernel needs a QEMU. Elsewhere, `--qemu` is the launcher's switch.
  if (!words.some((word) => /^(probe|grade|--kernel(=.*)?)$/.test(word))) takesValue.delete('--qemu');
  const dashes = words.indexOf('--');
  const sorted: Words = { flags: [], dropped: [], rest: [], warnings: [] };
  for (let i = 0; i < words.length; i++) {
    const word = words[i] as string;
    if (takesValue.has(word)) {
      sorted.rest.push(...words.slice(i, ++i + 1));
      continue;
    }
    const { length = 0, timeout, jitter } = readLauncherOption(word, words[i + 1], i < dashes) ?? {};
    if (timeout !== undefined) sorted.rest.push('-T', timeout);
    if (jitter !== undefined)
      sorted.warnings.push(`the emulator's jitter is ignored; for ours, write -jitter=${jitter}`);
    if (length === 1 && /^-\w{2}/.test(word)) sorted.dropped.push(word);
    if (length > 0) i += length - 1;
    else if (word !== '--') (/^-[^-]/.test(word) && word !== '-h' ? sorted.flags : sorted.rest).push(word);
  }
  return sorted;
}

const optionsOf = (program: Command): Option[] => [program, ...program.commands].flatMap(({ options }) => options);

// With two kinds of word, the wrong number of dashes is an easy slip.

export const withDashHint = (message: string): string =>
  /^error: unknown option '--.*'$/.test(message) ? `${message}\nKernel flags, such as -mlfqs, have one dash.` : message;

/** A better error, if the kernel has refused a flag that is one of the command's options, or a file as a scheduler. */
export function optionMeant(error: unknown, program: Command): UsageError | undefined {
  const file = isUsageError(error) && /^unknown scheduler "(.*?\.[cm]?[jt]s)"/.exec(error.message)?.[1];
  if (file)
    return new UsageError(`${file} is a file, not a scheduler's name. Give that name, and add --plugin ${file}`);
  const flag = isUsageError(error) && /^unknown flag (-[\w-]+)\./.exec(error.message)?.[1];
  const isOption = flag === '-help' || optionsOf(program).some(({ long }) => long === `-${flag}`);
  return isOption ? new UsageError(`unknown flag ${flag}. Did you mean -${flag}?`) : undefined;
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** By default up to the largest seed. */
export const integerFrom =
  (min: number, max = 2 ** 32 - 1) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Expected an integer from ${min} to ${max}.`);
  };

export function ticks(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!(value >= 0 && value < Infinity)) throw new InvalidArgumentError('Expected a number of ticks, 0 or more.');
  return value;
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0)) throw new InvalidArgumentError('Expected a positive number.');
  return value;
}
