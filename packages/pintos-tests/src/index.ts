export { defineTest, type TestDefinition } from './define.js';
export { grade, type Grade } from './grade.js';
export { runTests, selectTests, tests, type SuiteOptions, type TestResult } from './suite.js';
export type { PintosTest, TestApi } from './test.js';
