/** What went wrong, as far as a log can tell. */
export type Symptom =
  | 'unwritten'
  | 'panic'
  | 'silence'
  | 'never runs'
  | 'runs while blocked'
  | 'idles'
  | 'wrong pick'
  | 'out of turn'
  | 'long turn'
  | 'stays after create'
  | 'stays after set-priority'
  | 'stays after set-nice'
  | 'stays after wake-up'
  | 'stays after sleep'
  | 'stays after recomputation'
  | 'wrong waiter'
  | 'below base'
  | 'too low'
  | 'too high'
  | 'load_avg'
  | 'recent_cpu'
  | 'nice'
  | 'formula'
  | 'set-priority works'
  | 'donates'
  | 'changes unasked';

/** Something special about the moment, without which the kernel might have got it right. */
export type Circumstance =
  // The call or the object.
  | 'create'
  | 'set-priority'
  | 'set-nice'
  | 'release'
  | 'lock'
  | 'condition'
  | 'try'
  | 'holding'
  // How the wronged thread came by its priority.
  | 'donated'
  | 'chain'
  | 'new holder'
  | 'retaken'
  /** It is that of a lower waiter. */
  | 'overwritten'
  /** It is known only from the formula. */
  | 'unread'
  // Where the thread was.
  | 'changed while waiting'
  | 'not yet blocked'
  | 'off the CPU'
  | 'second'
  // How wrong a figure is.
  /** Another way of rounding could have given it. */
  | 'by one'
  | 'out of range';

export interface Fault {
  readonly rule: number | 'panic' | 'hang';
  readonly symptom: Symptom;
  readonly circumstances: readonly Circumstance[];
  /** For a crash, where it happened. */
  readonly site?: string;
  /** The thread that was seen to do wrong, and the one that was wronged. */
  readonly thread?: number;
  readonly rival?: number;
  /** The index of the entry of the log that shows it. */
  readonly entry: number;
  readonly seen: string;
  readonly required: string;
  /** Other faults that would give the same log. */
  readonly alternatives?: readonly Fault[];
}

/** Equal for two faults that would be told in the same way. */
export const kindOf = ({ symptom, thread, rival, circumstances }: Fault): string =>
  `${symptom} ${thread} ${rival} ${circumstances.join()}`;

export const isCrash = ({ symptom }: Fault): boolean => symptom === 'panic' || symptom === 'silence';

const isAboutNumbers = ({ rule }: Fault): boolean => typeof rule === 'number' && rule >= 8;

/** Under `-mlfqs`. */
export const isWrongPriority = ({ rule, symptom }: Fault): boolean => symptom === 'formula' || rule === 11;

/** Whether the bug behind `known` would cause `fault` as well, so that to report both would be to say it twice. */
export function accountsFor(known: Fault, fault: Fault): boolean {
  const has = ({ circumstances }: Fault, circumstance: Circumstance): boolean => circumstances.includes(circumstance);
  const share = (circumstance: Circumstance): boolean => has(known, circumstance) && has(fault, circumstance);
  if (isCrash(known)) return share('try') || known.site === fault.site;
  if (known.symptom === 'below base' && share('overwritten')) return true;
  if (known.symptom === 'unwritten') return false;
  if (isAboutNumbers(known) && has(fault, 'unread')) return true;
  // A priority that was not recomputed passes for a way of rounding, and then a right one seems out by one.
  if (known.symptom === 'formula' && has(known, 'off the CPU') && fault.symptom === 'formula' && has(fault, 'by one'))
    return true;
  // A donation that is lost, or that does not move its thread, spoils every later choice.
  const losesDonation = known.symptom === 'too low' || (known.symptom === 'wrong pick' && has(known, 'donated'));
  const isAlike = known.symptom === fault.symptom || (losesDonation && has(fault, 'donated'));
  return isAlike && known.circumstances.every((circumstance) => has(fault, circumstance));
}
