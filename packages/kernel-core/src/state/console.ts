/** What a run has written so far. */
export class ConsoleText {
  programName = '';
  opening: string[] = [];
  readonly printed: string[] = [];
  /** Roughly the characters printed, and the lines for which there was no more room. */
  used = 0;
  dropped = 0;
  readonly warnings = new Set<string>();
}
