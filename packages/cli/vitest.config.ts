import { defineConfig } from 'vitest/config';

// These tests start processes, which a busy machine does slowly.
export default defineConfig({ test: { exclude: ['dist', 'node_modules'], testTimeout: 120_000 } });
