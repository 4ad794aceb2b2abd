import type { Command, CommandOptions } from 'commander';
import type { Context } from '../running/context.js';

/** A command's module is loaded only when it runs, and with it the libraries that it needs. */
export type Loader<Args extends unknown[]> = () => Promise<{
  default: (context: Context, ...args: Args) => number | Promise<number>;
}>;

export type Declare = <Args extends unknown[]>(usage: string, load: Loader<Args>, settings?: CommandOptions) => Command;
