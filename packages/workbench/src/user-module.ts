export type Exports = Record<string, unknown>;

/** A user's file or package. Each front end has its own way to find and evaluate one. */
export interface UserModule {
  /** Its name, as the user gave it. */
  readonly source: string;
  /** Evaluates it afresh at every call. */
  load(): Promise<Exports>;
}
