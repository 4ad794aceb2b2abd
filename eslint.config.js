import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['**/dist', '**/.turbo', '**/.stryker', '**/*.generated.js', 'reference']),
  js.configs.recommended,
  ts.configs.strict,
  ts.configs.recommendedTypeCheckedOnly,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { project: 'tsconfig.source.json', tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      // A thread that never calls the kernel is still a generator.
      'require-yield': 'off',
      // The kernel's calls are closures, made to be taken apart: `function* ({ thread, print })`.
      '@typescript-eslint/unbound-method': 'off',
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/src/**/*.ts', 'checks/bench/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-imports': ['error', { patterns: ['@pintos-ts/*/src/*', '@pintos-ts/*/dist/*'] }],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Runs must repeat.' }],
    },
  },
  {
    // Tests and scripts have no annotations, so much in them is `any`. A test's fake may be async and wait for nothing.
    files: ['**/test/**', 'checks/*.ts', 'checks/playground/*.ts', '**/*.test.ts', '**/*.{js,mjs}'],
    rules: {
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/require-await': 'off',
      '@typescript-eslint/restrict-plus-operands': 'off',
      '@typescript-eslint/restrict-template-expressions': 'off',
    },
  },
);
