import { show } from '../error.js';
import type { Column, Refuse } from './columns.js';
import { normalise, withoutNumber, wordsIn } from './meaning.js';

// Part of stage 3: which columns are a job's CPU bursts and I/O.

const ADVICE = 'give each CPU burst and each I/O a column, in order, as in burst1,io1,burst2';

/** Of a column that says when there is I/O, or how much, but not how long it takes. */
const IO_PATTERN =
  /[%#]|\b(io)?(at|start\w*|begin\w*|after|every|interval|period|freq\w*|count|num\w*|percent\w*|prob\w*|requests?|times?|inicio|debut|instante?)\b/;
/** Of a column that has more bursts, or says how often they come round. */
const MORE_BURSTS = /\b(bursts?|repeats?|repetitions|iterations|remaining cpu)\b/;

const stemOf = (header: string): string => withoutNumber(normalise(header)).stem;
const isTotal = (header: string): boolean => normalise(header).startsWith('total');
export const bothFault = (a: Column, b: Column, what: string): string =>
  `columns ${show(a.header)} and ${show(b.header)} could both be the ${what}; expected one`;

/** `theBurst` chooses among burst columns that are rivals, and not steps. */
export function chooseSteps(
  all: readonly Column[],
  theBurst: () => Column | undefined,
  refuse: Refuse,
  notes: string[],
): Column[] {
  const timed = all.filter(
    ({ role, group, hasFigures }) => (role === 'burst' || role === 'io') && group !== 'symbols' && hasFigures,
  );
  const isSeveral = timed.some(({ role, number }) => role === 'io' || number !== undefined);
  const parts = isSeveral ? withoutLoose(withoutTotals(timed, refuse, notes)) : [];
  const only = parts.some(({ role }) => role === 'burst') ? undefined : theBurst();
  const chosen = [...parts, ...(only ? [only] : [])].sort((a, b) => a.index - b.index);
  chosen.forEach((column, i) => checkStep(column, chosen[i - 1], refuse));
  return chosen;
}

/** An empty I/O column makes no step of a "WCET" that stands beside the burst. */
function withoutLoose(timed: readonly Column[]): readonly Column[] {
  const isLoose = ({ role, group, number }: Column): boolean => role === 'burst' && group === 'loose' && !number;
  const hasNoIo = timed.every(({ role, isEmpty }) => role !== 'io' || isEmpty);
  const hasPlainBurst = timed.some((each) => each.role === 'burst' && !isLoose(each));
  return hasNoIo && hasPlainBurst ? timed.filter((each) => !isLoose(each)) : timed;
}

/** A total beside its parts is no further step, whether its header says so or only its figures do. */
function withoutTotals(timed: readonly Column[], refuse: Refuse, notes: string[]): Column[] {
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

function isSumOf(total: Column, parts: readonly Column[]): boolean {
  const figure = ({ cells }: Column, row: number): number => parseFloat(cells[row]?.replace(',', '.') ?? '') || 0;
  return total.cells.every(
    (_, row) => Math.abs(parts.reduce((rest, part) => rest - figure(part, row), figure(total, row))) < 0.051,
  );
}

function checkStep(column: Column, before: Column | undefined, refuse: Refuse): void {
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
  others: readonly Column[],
  steps: readonly Column[],
  refuse: Refuse,
  notes: string[],
): void {
  const io = steps.find(({ role }) => role === 'io');
  for (const { header, hasFigures, isEmpty, role } of others) {
    if (!hasFigures || isEmpty || role) continue;
    const isOfIo = /(?<![a-z])i[/ .-]?o(?![a-z])|^io[^n]/.test(wordsIn(header));
    if (io && (isOfIo || MORE_BURSTS.test(wordsIn(header))))
      refuse(`${show(header)} may change what ${show(io.header)} means; ${ADVICE}`);
    if (!isOfIo) continue;
    if (IO_PATTERN.test(wordsIn(header))) refuse(`${show(header)} is about I/O, but is not its length; ${ADVICE}`);
    notes.push(`${show(header)} is not read as a length of I/O, so no job waits for I/O; to have them wait, ${ADVICE}`);
  }
}
