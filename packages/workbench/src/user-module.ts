export type Exports = Record<string, unknown>;

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** Something in a user's file that is legal, and is probably not what was meant. */
export interface Slip extends Place {
  readonly message: string;
}

/** A mistake in a file, where no stack leads to it. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

/** A user's file or package. `modules/` makes these, and each front end says how its files are found. */
export interface UserModule {
  /** Its name, as the user gave it. */
  readonly source: string;
  /** Evaluates it and the user's files that it imports: each once, and afresh at every call. */
  load(): Promise<Exports>;
  /** What is known of it once it has been loaded. */
  readonly loaded?: LoadedModule;
}

export interface LoadedModule {
  /** Whether one of its files has an `await` at the top level. */
  readonly waits: boolean;
  /** As `load`, but at once. It is for one that does not wait. */
  loadNow(): Exports;
  /** For a scheduler's file. */
  slips(): Slip[];
  /** The files that have been read so far. */
  readonly files: readonly string[];
  /** The bundled schedulers that its code has created since the last call, and those whose own files it has read. */
  takeBorrowed(): string[];
  /** From now on, a loop in its files throws once `progress` has stood still for that long. Without one, none does. */
  limitLoops(milliseconds: number, progress?: () => unknown): void;
}
