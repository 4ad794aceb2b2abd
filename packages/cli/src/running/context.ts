import { openBench, type Bench, type Machine } from '@pintos-ts/workbench/bench';
import { loadPlugins } from '@pintos-ts/workbench/plugins';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';
import type { UserModule } from '@pintos-ts/workbench/user-module';
import { describeUsageError } from '../loading/user-error.js';
import { userModule } from '../loading/user-module.js';
import { withConsoleMuted } from '../output/console.js';
import { warn } from '../output/terminal.js';

/** The options that every command takes. */
export interface GlobalOptions extends Machine {
  readonly timeout?: number;
  readonly plugin?: readonly string[];
}

export const DEFAULT_MAX_EVENTS = 2_000_000;

export interface Context extends Bench {
  /** Why plugins were left out. Only `--gradescope` goes on without one. */
  readonly unloaded?: readonly string[];
}

/** The last argument is the command's own options. */
export async function benchFor(
  flags: readonly string[],
  options: GlobalOptions,
  { replay, frequency, gradescope }: Machine & { readonly gradescope?: string } = {},
): Promise<Context> {
  const { plugin = [], timeout: timeLimit, ...rest } = options;
  const machine = { ...rest, ...(replay !== undefined && { replay }), ...(frequency !== undefined && { frequency }) };
  const given = plugin.map(userModule);
  const { plugins, unloaded } = gradescope === undefined ? { plugins: given } : await thoseThatLoad(given);
  const onStaleLoad = (warning: string): void => warn(`warning: ${warning}`);
  return { ...(await openBench({ flags, timeLimit, machine, plugins, onStaleLoad })), unloaded };
}

/** As in `grade`, one scheduler that is missing or broken does not cost the points of the other. */
async function thoseThatLoad(given: UserModule[]): Promise<{ plugins: UserModule[]; unloaded?: string[] }> {
  const [plugins, unloaded]: [UserModule[], string[]] = [[], []];
  for (const plugin of given) {
    try {
      await withConsoleMuted(() => loadPlugins([plugin]));
      plugins.push(plugin);
    } catch (error) {
      if (!isUsageError(error)) throw error;
      unloaded.push(describeUsageError(error));
    }
  }
  if (plugins.length === 0 && unloaded.length > 0) throw new UsageError(unloaded.join('\n'));
  return { plugins, unloaded };
}

/** To ignore one would mislead. `why` begins the message. */
export function refuseSimulatorOptions(bench: Bench, why: string, allowedFlags: readonly string[]): void {
  const { flags, modules, timeLimit, machine } = bench;
  const [unused] = [
    ...flags.filter((flag) => flag !== '-q' && !allowedFlags.includes(flag)),
    ...modules.map(() => '--plugin'),
    ...(timeLimit === undefined ? [] : ['-T']),
    ...Object.keys(machine).map((name) => `--${name.replace('Cost', '-cost')}`),
  ];
  if (unused !== undefined) throw new UsageError(`${why}, and has no use for ${unused}`);
}
