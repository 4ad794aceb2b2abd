import { defineConfig } from 'vitest/config';

// These tests compile, install and start things, which a busy machine does slowly.
export default defineConfig({ test: { testTimeout: 600_000, hookTimeout: 600_000 } });
