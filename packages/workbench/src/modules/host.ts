/** The way back from the code that runs to the user's text. Lines stay where they were. Both count from 1. */
export interface Origin {
  readonly columnBeforeEdits: (line: number, column: number) => number;
  /** If types were stripped before those edits, a source map of that. */
  readonly mapOfTypes?: () => object | undefined;
}

/** How a front end finds, reads and runs a user's files. A file is known by whatever name `resolve` gives it. */
export interface ModuleHost {
  /** Throws, with advice, if there is no such module. */
  resolve(id: string, importer: string): string;
  read(file: string): string;
  /** Evaluates an expression, so that stack frames name the file. */
  evaluate(code: string, file: string, origin: Origin): unknown;
  /** Loads what needs no help from us, such as a module of Node's own. */
  loadNatively?(file: string): { readonly exports: unknown } | undefined;
  /** Whether a file is someone else's work, which is evaluated only once. */
  isInstalled?(file: string): boolean;
  /** If a file is a part of one of our schedulers, which. */
  bundledIn?(file: string): string | undefined;
  /** Turns any TypeScript into CommonJS, for a file in which stripping the types is not enough. */
  translate?(file: string, text: string): string;
  /** What `import.meta` holds for a file. */
  metaOf?(file: string): { readonly filename: string; readonly dirname: string; readonly url: string };
}
