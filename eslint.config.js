import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['**/dist', '**/.turbo', '**/.stryker', '**/*.generated.js']),
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // A thread that never calls the kernel is still a generator.
      'require-yield': 'off',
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
);
