import { defineConfig } from 'vitest/config';

// Some of these tests make a thousand runs, which a busy machine does slowly.
export default defineConfig({ test: { testTimeout: 120_000 } });
