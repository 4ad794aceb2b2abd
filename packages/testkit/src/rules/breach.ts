/** The first moment of a run at which a rule was broken. */
export interface RuleBreach {
  /** The rule's name. */
  readonly rule: string;
  readonly number: number | undefined;
  readonly statement: string;
  /** Set if the rule is one of the `promises`. */
  readonly isPromise?: true;
  /** In ticks. */
  readonly time: number;
  /** The names of the threads concerned. */
  readonly threads: readonly string[];
  readonly seen: string;
  readonly required: string;
  /**
   * How many `create`, `switch`, `block`, `wake`, `exit`, `priority`, `acquire` and `release` events the run had had by
   * the end of the offending step. It places the breach among the events of its tick.
   */
  readonly events: number;
  /** The last things that happened, one to a line. */
  readonly history: readonly string[];
}

export function describeRuleBreach(breach: RuleBreach): string {
  const { rule, number, isPromise, statement, time, seen, required } = breach;
  return [
    `${number === undefined ? `${isPromise ? 'Promise' : 'Rule'} "${rule}"` : `Rule ${number}, ${rule}`}: ${statement}`,
    `At tick ${time}:`,
    `  Seen:     ${seen}`,
    `  Required: ${required}`,
  ].join('\n');
}
