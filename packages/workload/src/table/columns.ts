import { show, WorkloadError } from '../error.js';
import { cellOf, Contents, isFigure, isNoStep } from './figures.js';
import { NAMED, type Heading } from './find-header.js';
import type { Table } from './find-jobs.js';
import type { Row } from './grid.js';
import { meaningOf, nearestRole, normalise, unitOf, withoutNumber, type Meaning, type Unit } from './meaning.js';
import { bothFault, checkUnreadSteps, chooseSteps } from './step-columns.js';
import { HEADERS, type Role, type Single } from './words.js';

// Stage 3: give each column a meaning, and refuse headers that could be read in two ways.

export interface Column extends Partial<Meaning> {
  readonly index: number;
  readonly header: string;
  /** The header's. */
  readonly unit: Unit | undefined;
  /** Those of the first jobs. */
  readonly cells: readonly string[];
  /** Whether they have a figure, or nothing at all. An "io" column of yes and no has no times in it. */
  readonly hasFigures: boolean;
  readonly isEmpty: boolean;
  /** Of all the jobs, if the header says that it holds times. */
  readonly contents: Contents;
}

export interface Columns extends Partial<Record<Single, Column>> {
  readonly steps: readonly Column[];
  /** Whether deadlines count from time 0: for every job, or for those with no period. */
  readonly absolute: 'all' | 'aperiodic' | 'none';
  /** Those that the scheduler sees under their header, which the period, the deadline and the queue are too. */
  readonly params: readonly Column[];
  readonly all: readonly Column[];
}

export type Refuse = (problem: string) => never;

const TIMES: readonly (Role | undefined)[] = ['arrival', 'phase', 'burst', 'io', 'period', 'deadline', 'due'];
/** Params that the reader or the run sets. */
const RESERVED = ['burst', 'burstStart', 'priorityRank', 'tickets'];
export const CORRECTED = ['arrival', 'burst', 'priority', 'nice', 'tickets'] as const;

export function columnsOf(
  { headers, replaced }: Pick<Heading, 'headers' | 'replaced'>,
  sample: readonly Row[],
): Column[] {
  return headers.map((header, index) => {
    const cells = sample.map((row) => cellOf(row, { index }));
    const filled = cells.filter((cell) => !isNoStep(cell));
    const meaning = meaningOf(header);
    // I/O that is given as "[2, 3]" or "2 at 5" must be refused, not passed over.
    const isIoInWords = meaning?.role === 'io' && filled.some((cell) => /(?<![\p{L}\d])\d/u.test(cell));
    const hasFigures = isIoInWords || filled.some(isFigure) || filled.every((cell) => /^[\d.,; ]+\p{L}*$/u.test(cell));
    const unit = unitOf(header) ?? unitOf(replaced?.[index] ?? '');
    return {
      index,
      header,
      unit,
      cells,
      hasFigures,
      isEmpty: filled.length === 0,
      contents: new Contents(),
      ...meaning,
    };
  });
}

export function assignColumns(table: Table, notes: string[]): Columns {
  const { place } = table.heading;
  const refuse: Refuse = (problem) => {
    throw new WorkloadError(place, problem);
  };
  const all = columnsOf(table.heading, table.sample);
  const times = all.filter(({ role }) => TIMES.includes(role));
  table.each((row) => times.forEach((column) => column.contents.add(cellOf(row, column))));

  const [period, deadline] = [chooseTiming(all, ['period'], notes), chooseTiming(all, ['deadline', 'due'], notes)];
  const one = (role: Role): Column | undefined => chooseOne(all, role, refuse);
  const arrival = one('arrival') ?? ((period ?? deadline) && one('phase'));
  const single = { name: one('name'), arrival, priority: one('priority'), nice: one('nice'), tickets: one('tickets') };
  const steps = chooseSteps(all, () => one('burst'), refuse, notes);
  const taken = new Set([...Object.values(single), ...steps]);
  const others = all.filter(
    (each) => !taken.has(each) && each.header !== '' && (each.header !== '-' || place !== NAMED),
  );
  const queue =
    others.find(({ role, header }) => role === 'queue' && header === 'queue') ??
    others.find(({ role }) => role === 'queue');

  const names = new Set((period ?? deadline) ? [...RESERVED, 'release', 'due'] : RESERVED);
  const params = others.filter(({ header }) => names.size < names.add(header).size);
  const isSaidAbsolute = /abs/i.test(deadline?.header ?? '') || (deadline?.role === 'due' && place === NAMED);
  const absolute = isSaidAbsolute ? 'all' : deadline?.role === 'due' ? 'aperiodic' : 'none';
  const columns: Columns = { ...single, period, deadline, queue, absolute, steps, params, all };
  const unread = others.filter((each) => each !== period && each !== deadline && each !== queue);
  checkUnread(unread, columns, refuse, notes);
  checkUnreadSteps(unread, steps, refuse, notes);
  return columns;
}

function chooseOne(all: readonly Column[], role: Role, refuse: Refuse): Column | undefined {
  const isWeak = ({ group }: Column): boolean => role !== 'name' && (group === 'loose' || group === 'symbols');
  const strength = (each: Column): number =>
    each.group === 'plain' ? 3 : each.group === 'symbols' ? 0 : isWeak(each) ? 1 : 2;
  const order = ({ header }: Column): number =>
    role === 'name' ? HEADERS.plain.name.split(' ').indexOf(normalise(header)) : 0;
  const [first, second] = all
    .filter((each) => each.role === role && (!isWeak(each) || (each.hasFigures && (role === 'burst' || !each.isEmpty))))
    .sort((a, b) => strength(b) - strength(a) || order(a) - order(b));
  if (first && second && strength(first) === strength(second) && order(first) === order(second))
    refuse(bothFault(first, second, role));
  return first;
}

/** The first that holds figures and nothing else. A word comes before a symbol. */
function chooseTiming(all: readonly Column[], roles: readonly Role[], notes: string[]): Column | undefined {
  const ofRole = roles.flatMap((role) => all.filter((each) => each.role === role));
  for (const { header, group, contents } of ofRole)
    if (contents.hasText && (group !== 'symbols' || contents.hasFigures))
      notes.push(`${show(header)} has cells that are not numbers, so no job is timed by it`);
  const numeric = ofRole.filter(({ contents }) => contents.hasFigures && !contents.hasText);
  return numeric.find(({ group }) => group !== 'symbols') ?? numeric[0];
}

/** To pass over "Arival" as an extra column would give a schedule that looks right and is wrong. */
function checkUnread(unread: readonly Column[], columns: Columns, refuse: Refuse, notes: string[]): void {
  const { steps, arrival, period, deadline } = columns;
  const burst = steps.find(({ role }) => role === 'burst');
  const missing = CORRECTED.filter((role) => !(role === 'burst' ? burst : columns[role]));
  for (const { header, role, hasFigures } of unread) {
    const word = normalise(header);
    const couldBeStep = steps.length > 1 && !role && hasFigures;
    const meant = nearestRole(word, missing) ?? (couldBeStep && nearestRole(withoutNumber(word).stem, ['burst']));
    if (meant)
      refuse(`unknown column ${show(header)}. Did you mean "${meant}"? Correct it, or give it a name of its own`);
  }
  if (!burst) refuse('expected a column "burst" (or "Burst Time", "BT", "CPU time", "C")');
  const numeric = unread.filter(({ cells }) => cells.some(isFigure));
  // Courses disagree on these: P is a period or a priority, r a release or a response, d relative or absolute.
  const isDoubtful = ({ header }: Column): boolean =>
    (!period && /^p_?i?\b/i.test(header)) ||
    (!arrival && /^[aAroO]_?i?\b/.test(header)) ||
    (!period && !!arrival && /^d_?i?\b/.test(header));
  const doubtful = burst.group === 'symbols' && [...numeric, ...(deadline ? [deadline] : [])].find(isDoubtful);
  if (doubtful)
    refuse(
      `${show(doubtful.header)} means different things in different courses; expected a word such as period, arrival, deadline or due`,
    );
  if (arrival) return;
  const gaps = !period && numeric.find(({ header }) => /inter.?arriv/i.test(header));
  if (gaps) refuse(`${show(gaps.header)} has the gaps between arrivals; expected times from 0, under "arrival"`);
  if (numeric.length > 0)
    notes.push('every job arrives at 0; if a column has the arrivals, call it "arrival" with --columns');
}
