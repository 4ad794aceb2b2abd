import { defineConfig } from 'vitest/config';

// The property tests take a second or two each, and many times that on a busy machine.
export default defineConfig({ test: { testTimeout: 60_000 } });
