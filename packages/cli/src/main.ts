#!/usr/bin/env node
import { CommanderError } from 'commander';
import { describeUsageError } from './loading/user-error.js';
import { runCommandLine } from './parsing/program.js';
import { flush, warn } from './output/terminal.js';
import { isUsageError } from '@pintos-ts/workbench/usage-error';

/** How long what users' code has begun, such as writing a file, may go on once the command is done. */
const LINGERING_MS = 1000;

function statusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!isUsageError(error)) throw error;
  warn(`error: ${describeUsageError(error)}`);
  return 2;
}

/** Node would exit with 0, and say nothing. */
function reportEndlessWait(): void {
  warn('error: a file that was being loaded awaits a promise that never settles');
  process.exitCode = 2;
}

// V8 keeps ten frames, and a panic shows all of the user's.
Error.stackTraceLimit = 100;

process.once('beforeExit', reportEndlessWait);

void runCommandLine(process.argv.slice(2))
  .catch(statusOf)
  .then((status) => {
    process.off('beforeExit', reportEndlessWait);
    process.exitCode = status;
    // A timer that a user's file has set would keep the process alive for ever.
    setTimeout(() => process.exit(status), LINGERING_MS).unref();
  })
  .finally(flush);
