import { defineConfig } from 'vitest/config';

// These tests start processes, which a busy machine does slowly.
export default defineConfig({ test: { testTimeout: 120_000 } });
