import { defineConfig } from 'vitest/config';

// A test may shrink a long run, which a busy machine does slowly.
export default defineConfig({ test: { testTimeout: 120_000 } });
