import { openBench, type Bench, type Machine } from '@pintos-ts/workbench/bench';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { userModule } from '../loading/user-module.js';

/** The options that every command takes. */
export interface GlobalOptions extends Machine {
  readonly timeout?: number;
  readonly plugin?: readonly string[];
}

export type Context = Bench;

/** The last argument is the command's own options. */
export function benchFor(
  flags: readonly string[],
  options: GlobalOptions,
  { replay, frequency }: Machine = {},
): Promise<Bench> {
  const { plugin = [], timeout: timeLimit, ...given } = options;
  const machine = { ...given, ...(replay !== undefined && { replay }), ...(frequency !== undefined && { frequency }) };
  return openBench({ flags, timeLimit, machine, plugins: plugin.map(userModule) });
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
