import { refuseAt, show } from '../error.js';
import { cellOf, isBlank, isFigure, isNoStep } from './figures.js';
import { NAMED } from './find-header.js';
import type { Table } from './find-jobs.js';
import type { Row } from './grid.js';
import { meaningOf, nearestRole, normalise, stemOf, unitOf, wordsIn, type Meaning, type Unit } from './meaning.js';
import { HEADERS, type Role, type Single } from './words.js';

// Stage 3: give each column a meaning, and refuse headers that could be read in two ways.

export interface Column extends Partial<Meaning> {
  readonly index: number;
  readonly header: string;
  readonly unit: Unit | undefined;
  /** Those of the first jobs. */
  readonly cells: readonly string[];
  /** Whether they have a figure, or nothing at all. An "io" column of yes and no has no times in it. */
  readonly hasFigures: boolean;
  readonly isEmpty: boolean;
  /** Found as the jobs are read: the first with this cell empty, and whether priorities are words. */
  firstEmpty?: Row;
  isInWords?: boolean;
}

export interface Columns extends Partial<Record<Single, Column>> {
  readonly steps: readonly Column[];
  /** Whether deadlines count from time 0: for every job, or for those with no period. */
  readonly absolute: 'all' | 'aperiodic' | 'none';
  /** Those that the scheduler sees under their header, which the period, the deadline and the queue are too. */
  readonly params: readonly Column[];
  readonly all: readonly Column[];
}

/** For what is wrong with the header, or worth a remark. */
type Remarks = { readonly refuse: (problem: string) => never; readonly notes: string[] };

/** Params that the reader or the run sets. */
const RESERVED = ['burst', 'burstStart', 'priorityRank', 'tickets'];
const STEPS: readonly (Role | undefined)[] = ['burst', 'io'];
/** Of two columns with one role, the lower wins. */
const RANKS = { plain: 0, foreign: 1, loose: 2, symbols: 3 };
const DEADLINES = ['deadline', 'due'] as const;
export const CORRECTED = ['arrival', 'burst', 'priority', 'nice', 'tickets'] as const;

export function columnsOf(headers: readonly string[], sample: readonly Row[], replaced?: readonly string[]): Column[] {
  return headers.map((header, index) => {
    const cells = sample.map((row) => cellOf(row, { index }));
    const filled = cells.filter((cell) => !isNoStep(cell));
    const meaning = meaningOf(header);
    // I/O that is given as "[2, 3]" or "2 at 5" must be refused, not passed over.
    const isIoInWords = meaning?.role === 'io' && filled.some((cell) => /(?<![\p{L}\d])\d/u.test(cell));
    const hasFigures = isIoInWords || filled.some(isFigure) || filled.every((cell) => /^[\d.,; ]+\p{L}*$/u.test(cell));
    const unit = unitOf(header) ?? unitOf(replaced?.[index] ?? '');
    return { index, header, unit, cells, hasFigures, isEmpty: filled.length === 0, ...meaning };
  });
}

export function assignColumns(table: Table, notes: string[]): Columns {
  const { place, headers, replaced } = table.heading;
  const say: Remarks = { refuse: (problem) => refuseAt(place, problem), notes };
  const all = columnsOf(headers, table.sample, replaced);
  const [period, deadline] = [chooseTiming(table, all, ['period'], say), chooseTiming(table, all, DEADLINES, say)];
  const one = (role: Role): Column | undefined => chooseOne(all, role, say);
  const arrival = one('arrival') ?? ((period ?? deadline) && one('phase'));
  const single = { name: one('name'), arrival, priority: one('priority'), nice: one('nice'), tickets: one('tickets') };
  const steps = chooseSteps(all, say);
  const taken = new Set([...Object.values(single), ...steps]);
  const others = all.filter((each) => !taken.has(each) && each.header && (each.header !== '-' || place !== NAMED));
  const queue = others.find(({ header }) => header === 'queue') ?? others.find(({ role }) => role === 'queue');
  const names = new Set((period ?? deadline) ? [...RESERVED, 'release', 'due'] : RESERVED);
  const params = others.filter(({ header }) => names.size < names.add(header).size);
  const isSaidAbsolute = /abs/i.test(deadline?.header ?? '') || (deadline?.role === 'due' && place === NAMED);
  const absolute = isSaidAbsolute ? 'all' : deadline?.role === 'due' ? 'aperiodic' : 'none';
  const columns: Columns = { ...single, period, deadline, queue, absolute, steps, params, all };
  const unread = others.filter((each) => each !== period && each !== deadline && each !== queue);
  checkUnread(unread, columns, say);
  checkUnreadSteps(unread, steps, say);
  return columns;
}

function chooseOne(all: readonly Column[], role: Role, { refuse }: Remarks): Column | undefined {
  const isWeak = ({ group }: Column): boolean => role !== 'name' && (group === 'loose' || group === 'symbols');
  const names = role === 'name' ? HEADERS.plain.name.split(' ') : [];
  const rank = ({ group = 'plain', header }: Column): number => 100 * RANKS[group] + names.indexOf(normalise(header));
  const suits = (each: Column): boolean => !isWeak(each) || (each.hasFigures && (role === 'burst' || !each.isEmpty));
  const [first, second] = all.filter((each) => each.role === role && suits(each)).sort((a, b) => rank(a) - rank(b));
  if (first && second && rank(first) === rank(second)) refuse(bothFault(first, second, role));
  return first;
}

/** The first that holds figures and nothing else. A word comes before a symbol. */
function chooseTiming(table: Table, all: Column[], roles: readonly Role[], { notes }: Remarks): Column | undefined {
  const ofRole = roles.flatMap((role) => all.filter((each) => each.role === role));
  const kinds = new Map(ofRole.map((column) => [column, new Set<string>()]));
  const kindOf = (cell: string): string => (isFigure(cell) ? 'figure' : isBlank(cell) ? 'blank' : 'text');
  if (kinds.size > 0) table.each((row) => kinds.forEach((seen, column) => seen.add(kindOf(cellOf(row, column)))));
  for (const [{ header, group }, seen] of kinds)
    if (seen.has('text') && (group !== 'symbols' || seen.has('figure')))
      notes.push(`${show(header)} has cells that are not numbers, so no job is timed by it`);
  const numeric = ofRole.filter((column) => kinds.get(column)?.has('figure') && !kinds.get(column)?.has('text'));
  return numeric.find(({ group }) => group !== 'symbols') ?? numeric[0];
}

/** To pass over "Arival" as an extra column would give a schedule that looks right and is wrong. */
function checkUnread(unread: readonly Column[], columns: Columns, { refuse, notes }: Remarks): void {
  const { steps, arrival, period, deadline } = columns;
  const burst = steps.find(({ role }) => role === 'burst');
  const missing = CORRECTED.filter((role) => !(role === 'burst' ? burst : columns[role]));
  for (const { header, role, hasFigures } of unread) {
    const couldBeStep = steps.length > 1 && !role && hasFigures;
    const meant = nearestRole(normalise(header), missing) ?? (couldBeStep && nearestRole(stemOf(header), ['burst']));
    if (meant) refuse(`unknown column ${show(header)}. Did you mean "${meant}"? Correct it, or give it another name`);
  }
  if (!burst) return refuse('expected a column "burst" (or "Burst Time", "BT", "CPU time", "C")');
  const numeric = unread.filter(({ cells }) => cells.some(isFigure));
  // Courses disagree on these: P is a period or a priority, r a release or a response, d relative or absolute.
  const isDoubtful = ({ header }: Column): boolean =>
    (!period && /^p_?i?\b/i.test(header)) ||
    (!arrival && /^[aAroO]_?i?\b/.test(header)) ||
    (!period && !!arrival && /^d_?i?\b/.test(header));
  const doubtful = burst.group === 'symbols' && [...numeric, ...(deadline ? [deadline] : [])].find(isDoubtful);
  const words = 'expected a word such as period, arrival, deadline or due';
  if (doubtful) refuse(`${show(doubtful.header)} means different things in different courses; ${words}`);
  if (arrival) return;
  const gaps = !period && numeric.find(({ header }) => /inter.?arriv/i.test(header));
  if (gaps) refuse(`${show(gaps.header)} has the gaps between arrivals; expected times from 0, under "arrival"`);
  if (numeric[0]) notes.push('every job arrives at 0; if a column has the arrivals, call it "arrival" with --columns');
}

// Which columns are a job's CPU bursts and I/O.

const ADVICE = 'give each CPU burst and each I/O a column, in order, as in burst1,io1,burst2';

/** Of a column that says when there is I/O, or how much, but not how long it takes. */
const IO_PATTERN =
  /[%#]|\b(io)?(at|start\w*|begin\w*|after|every|interval|period|freq\w*|count|num\w*|percent\w*|prob\w*|requests?|times?|inicio|debut|instante?)\b/;
/** Of a column that has more bursts, or says how often they come round. */
const MORE_BURSTS = /\b(bursts?|repeats?|repetitions|iterations|remaining cpu)\b/;

const isTotal = (header: string): boolean => normalise(header).startsWith('total');
const bothFault = (a: Column, b: Column, what: string): string =>
  `columns ${show(a.header)} and ${show(b.header)} could both be the ${what}; expected one`;

function chooseSteps(all: readonly Column[], say: Remarks): Column[] {
  const timed = all.filter((each) => STEPS.includes(each.role) && each.group !== 'symbols' && each.hasFigures);
  const isSeveral = timed.some(({ role, number }) => role === 'io' || number !== undefined);
  const parts = isSeveral ? withoutLoose(withoutTotals(timed, say)) : [];
  const only = parts.some(({ role }) => role === 'burst') ? undefined : chooseOne(all, 'burst', say);
  const chosen = all.filter((column) => parts.includes(column) || column === only);
  chosen.forEach((column, i) => checkStep(column, chosen[i - 1], say));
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
function withoutTotals(timed: readonly Column[], { refuse, notes }: Remarks): Column[] {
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
  const sumIn = (row: number): number => parts.reduce((sum, part) => sum + figure(part, row), 0);
  return total.cells.every((_, row) => Math.abs(sumIn(row) - figure(total, row)) < 0.051);
}

function checkStep(column: Column, before: Column | undefined, { refuse }: Remarks): void {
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
function checkUnreadSteps(others: Column[], steps: Column[], { refuse, notes }: Remarks): void {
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
