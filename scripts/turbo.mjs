// Runs turbo through the pinned pnpm, which installs the workspace first if need be.
import { spawnSync } from 'node:child_process';

const { status } = spawnSync(
  process.execPath,
  [process.env.npm_execpath, 'run', '-s', 'pnpm', '--', 'exec', 'turbo', ...process.argv.slice(2)],
  // Standard input is left alone: it may hold a workload for the command that runs next.
  { stdio: ['ignore', 'inherit', 'inherit'], env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' } },
);
process.exit(status ?? 1);
