import type { NamedText } from './sources.js';

/** What the command takes from an instructor's folder, and the playground reads as JSON. */
export interface Assignment {
  readonly folder: string;
  readonly title: string;
  /** In Markdown. */
  readonly instructions: string;
  readonly starters: readonly NamedText[];
  readonly extraTests: ExtraTests;
  readonly testNames: readonly TestName[];
}

export interface TestName {
  readonly name: string;
  readonly group: string;
}

/** An instructor's files, which are kept apart from the student's. */
export interface ExtraTests {
  readonly files: readonly NamedText[];
  /** The names of those that export tests. The others are their helpers. */
  readonly entries: readonly string[];
}

// The starters must be files that the playground can save.
export const MOST_FILES = 200;
export const isFileName = (name: string): boolean => /^[^\\/\p{Cc}\p{Cs}]{1,100}$/u.test(name) && name.trim() === name;
