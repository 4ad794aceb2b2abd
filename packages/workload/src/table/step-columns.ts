import { show } from '../error.js';
import { bothFault, chooseOne, type Candidate, type Refuse } from './candidates.js';
import { isTotal, mentionsIo, stemOf, wordsIn } from './headers.js';

// Which columns are a job's CPU bursts and I/O.

export interface StepColumn {
  readonly index: number;
  readonly header: string;
  readonly kind: 'run' | 'io';
}

const ADVICE = 'give each CPU burst and each I/O a column, in order, as in burst1,io1,burst2';

/** Of a column that says when there is I/O, or how much, but not how long it takes. */
const IO_PATTERN =
  /[%#]|\b(io)?(at|start\w*|begin\w*|after|every|interval|period|freq\w*|count|num\w*|percent\w*|prob\w*|requests?|times?)\b/;
/** Of a column that has more bursts, or says how often they come round. */
const MORE_BURSTS = /\b(bursts?|repeats?|repetitions|iterations|remaining cpu)\b/;

export function chooseSteps(all: readonly Candidate[], refuse: Refuse, notes: string[]): StepColumn[] {
  const timed = all.filter(({ role, hasFigures }) => (role === 'burst' || role === 'io') && hasFigures);
  const isSeveral = timed.some(({ role, number }) => role === 'io' || number !== undefined);
  const parts = isSeveral ? withoutLoose(withoutTotals(timed, refuse, notes)) : [];
  const only = parts.some(({ role }) => role === 'burst') ? undefined : chooseOne(all, 'burst', refuse);
  const chosen = only ? [...parts, only].sort((a, b) => a.index - b.index) : parts;
  chosen.forEach((column, i) => checkStep(column, chosen[i - 1], refuse));
  return chosen.map(({ index, header, role }) => ({ index, header, kind: role === 'io' ? 'io' : 'run' }));
}

/** An empty I/O column makes no step of a "WCET" that stands beside the burst. */
function withoutLoose(timed: readonly Candidate[]): readonly Candidate[] {
  const isLoose = ({ rank, number }: Candidate): boolean => rank === Infinity && number === undefined;
  const hasNoIo = timed.every(({ role, isEmpty }) => role !== 'io' || isEmpty);
  const hasPlainBurst = timed.some((each) => each.role === 'burst' && !isLoose(each));
  return hasNoIo && hasPlainBurst ? timed.filter((each) => !isLoose(each)) : timed;
}

/** A total beside its parts is no further step, whether its header says so or only its figures do. */
function withoutTotals(timed: readonly Candidate[], refuse: Refuse, notes: string[]): Candidate[] {
  const untitled = timed.filter(({ header }) => !isTotal(header));
  const hasIo = timed.some(({ role, isEmpty }) => role === 'io' && !isEmpty);
  return timed.filter((column) => {
    const { header, role, number } = column;
    const others = untitled.filter((each) => each !== column);
    const alike = others.filter((each) => each.role === role);
    if (alike.length === 0) return true;
    if (isTotal(header)) {
      if (hasIo && !isSumOf(column, alike) && !isSumOf(column, others))
        refuse(`${show(header)} is not the sum of the steps beside it, so they may be meant to repeat; ${ADVICE}`);
      return false;
    }
    const standsOut = number === undefined && alike.every((each) => stemOf(each.header) !== stemOf(header));
    const sums = role === 'burst' ? [alike, others] : [alike];
    const isSum = standsOut && sums.some((parts) => parts.length > 1 && isSumOf(column, parts));
    if (isSum) notes.push(`${show(header)} is the sum of the steps beside it, so it is not read as one more`);
    return !isSum;
  });
}

function isSumOf(total: Candidate, parts: readonly Candidate[]): boolean {
  const figure = ({ cells }: Candidate, row: number): number => Number(cells[row]?.replace(',', '.')) || 0;
  return total.cells.every(
    (_, row) => Math.abs(parts.reduce((rest, part) => rest - figure(part, row), figure(total, row))) < 0.051,
  );
}

function checkStep(column: Candidate, before: Candidate | undefined, refuse: Refuse): void {
  const { header, role, number, index, cells } = column;
  if (stemOf(header).endsWith('bursts') && cells.some((cell) => cell.includes(',')))
    refuse(`the commas under ${show(header)} may set off decimals or several bursts; ${ADVICE}`);
  if (header.includes('%')) refuse(`${show(header)} is a share; expected a length of time`);
  if (!before) return;
  const isNext = before.index + 1 === index && before.number !== undefined && number !== undefined;
  if (before.role === role && (!isNext || before.number === number))
    refuse(bothFault(before, column, role === 'io' ? 'I/O' : 'burst'));
  if (Number(before.number) > Number(number))
    refuse(`${show(header)} stands after ${show(before.header)}; expected the steps in order from left to right`);
}

/** Beside "I/O start" or "Number of bursts", the steps alone would give times that look right and are wrong. */
export function checkUnreadSteps(
  others: readonly Candidate[],
  steps: readonly StepColumn[],
  refuse: Refuse,
  notes: string[],
): void {
  const io = steps.find(({ kind }) => kind === 'io');
  for (const { header, hasFigures, isEmpty, role } of others) {
    if (!hasFigures || isEmpty || role) continue;
    const isOfIo = mentionsIo(header);
    if (io && (isOfIo || MORE_BURSTS.test(wordsIn(header))))
      refuse(`${show(header)} may change what ${show(io.header)} means; ${ADVICE}, or skip it with --columns`);
    if (!isOfIo) continue;
    if (IO_PATTERN.test(wordsIn(header)))
      refuse(`${show(header)} is about I/O, but is not its length; ${ADVICE}, or skip it with --columns`);
    notes.push(`${show(header)} is not read as a length of I/O, so no job waits for I/O; to have them wait, ${ADVICE}`);
  }
}
