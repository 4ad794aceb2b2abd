import { CommanderError } from 'commander';
import { runCommandLine } from './program.js';
import { flush, warn } from './terminal.js';
import { isUsageError } from './usage-error.js';

function statusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!isUsageError(error)) throw error;
  warn(`error: ${error.message}`);
  return 2;
}

void runCommandLine(process.argv.slice(2))
  .catch(statusOf)
  .then((status) => {
    process.exitCode = status;
  })
  .finally(flush);
