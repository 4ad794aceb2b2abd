import { UsageError } from '@pintos-ts/workbench/usage-error';

// PintOS's `pintos` script takes options for the emulator, and a makefile's line has them. It reads them as Perl's
// Getopt does: letters may be bundled, and a value may follow at once, after "=" or as the next word.

const SHORT = /^-(?<switches>[vkstr]*)(?:(?<letter>[Tmj])(?<value>\d+(?:\.\d+)?)?)?$/;
const LONG_SWITCH = /^--(qemu|bochs|player|no-vga|no-serial|terminal|kill-on-failure|realtime|no-debug|debug=none)$/;
const LONG_WITH_VALUE = /^--(?<name>sim|mem|memory|jitter)(?:=(?<value>.*))?$/;

export interface LauncherOption {
  /** How many words it takes up. */
  readonly length: number;
  /** `-T` is the only one that means the same here. */
  readonly timeout?: string;
  readonly jitter?: string;
}

/** The launcher's option that begins with `word`, if it is one. */
export function readLauncherOption(word: string, next = '', isBeforeDashes = false): LauncherOption | undefined {
  if (LONG_SWITCH.test(word)) return { length: 1 };
  const match = word === '-' ? null : (LONG_WITH_VALUE.exec(word) ?? SHORT.exec(word));
  if (!match) return undefined;
  const { switches = '', letter, name = letter, value } = match.groups as Partial<Record<string, string>>;
  // Elsewhere, `-rs` is more likely a kernel flag that lacks its value.
  if (/[srt]/.test(switches) && !isBeforeDashes) return undefined;
  if (name === undefined) return { length: 1 };
  if (value === undefined && !(name === 'sim' ? /^(qemu|bochs|player)$/ : /^\d/).test(next)) return undefined;

  const [length, given] = value === undefined ? [2, next] : [1, value];
  if (name === 'T') return { length, timeout: given };
  if (name !== 'j' && name !== 'jitter') return { length };
  if (!isBeforeDashes)
    throw new UsageError(`${word} is an option of PintOS's emulator. Did you mean -jitter=${given}?`);
  return { length, jitter: given };
}
