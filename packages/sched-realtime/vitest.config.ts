import { defineConfig } from 'vitest/config';

// The seeded tests take under a second each, and many times that on a busy machine.
export default defineConfig({ test: { testTimeout: 60_000 } });
