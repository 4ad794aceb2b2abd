import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: ['dist', 'node_modules'],
    // These tests start processes, which a busy machine does slowly.
    testTimeout: 120_000,
    // They come last, when no other package needs the core that vitest would spare.
    maxWorkers: availableParallelism(),
  },
});
