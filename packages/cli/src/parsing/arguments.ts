import { InvalidArgumentError, type Command, type Option } from 'commander';
import { isUsageError, UsageError } from '../system/usage-error.js';

/** What PintOS's `pintos` script takes for the emulator. A makefile's line has them, and they mean nothing here. */
const IGNORED_ANYWHERE = /^(-[vk]|--(qemu|bochs|player|no-vga|kill-on-failure))$/;
const IGNORED_BEFORE_DASHES = /^(-[srt]|--(no-serial|terminal|realtime|no-debug|(mem|memory|jitter)=.*))$/;
const IGNORED_WITH_VALUE = /^-[mj]$/;

interface Words {
  /** Single-dash words, for the kernel. */
  readonly flags: string[];
  /** Everything else, for commander. */
  readonly rest: string[];
}

/** Commander would read `-mlfqs` as five short options, so the kernel's flags are taken out first. */
export function separateFlags(words: readonly string[], program: Command): Words {
  const options = optionsOf(program);
  const takesValue = new Set(options.filter(({ required }) => required).flatMap(({ long, short }) => [long, short]));
  const dashes = words.indexOf('--');
  const sorted: Words = { flags: [], rest: [] };
  for (let i = 0; i < words.length; i++) {
    const word = words[i] as string;
    if (takesValue.has(word)) sorted.rest.push(...words.slice(i, ++i + 1));
    else if (i < dashes && IGNORED_WITH_VALUE.test(word)) i++;
    else if (word === '--' || IGNORED_ANYWHERE.test(word) || (i < dashes && IGNORED_BEFORE_DASHES.test(word))) continue;
    else (/^-[^-]/.test(word) && word !== '-h' ? sorted.flags : sorted.rest).push(word);
  }
  return sorted;
}

const optionsOf = (program: Command): Option[] => [program, ...program.commands].flatMap(({ options }) => options);

// With two kinds of word, the wrong number of dashes is an easy slip.

export const withDashHint = (message: string): string =>
  /^error: unknown option '--.*'$/.test(message) ? `${message}\nKernel flags, such as -mlfqs, have one dash.` : message;

/** A better error, if the kernel has refused a flag that is one of the command's options. */
export function optionMeant(error: unknown, program: Command): UsageError | undefined {
  const flag = isUsageError(error) && /^unknown flag (-[\w-]+)\./.exec(error.message)?.[1];
  const isOption = flag === '-help' || optionsOf(program).some(({ long }) => long === `-${flag}`);
  return isOption ? new UsageError(`unknown flag ${flag}. Did you mean -${flag}?`) : undefined;
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Up to the largest seed. */
export const integerFrom =
  (min: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value < 2 ** 32) return value;
    throw new InvalidArgumentError(`Expected an integer from ${min} to ${2 ** 32 - 1}.`);
  };

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0)) throw new InvalidArgumentError('Expected a positive number.');
  return value;
}
