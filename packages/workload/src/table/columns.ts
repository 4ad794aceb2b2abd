import { show, WorkloadError } from '../error.js';
import { isPhase, isTotal, meaningOf, mentionsIo, nearestRole, unitOf, type Meaning } from './headers.js';
import { COLUMNS_HINT, type Heading } from './heading.js';
import { isBlank, isNumber } from './numbers.js';

export interface Column {
  readonly index: number;
  readonly header: string;
}

export interface StepColumn extends Column {
  readonly kind: 'run' | 'io';
}

const SINGLE = ['name', 'arrival', 'priority', 'nice', 'tickets'] as const;

export interface TimingColumns {
  readonly period?: Column;
  readonly deadline?: Column;
  readonly isAbsolute?: boolean;
}

export interface Columns extends TimingColumns, Partial<Record<(typeof SINGLE)[number], Column>> {
  readonly steps: readonly StepColumn[];
  readonly params: readonly Column[];
}

interface Candidate extends Column, Partial<Meaning> {
  /** Whether its first rows have a figure, or nothing at all. An "io" column of yes and no has no times in it. */
  readonly hasFigures: boolean;
  readonly isEmpty: boolean;
}

type Refuse = (problem: string) => never;

/** Params that the reader or the run sets. */
const RESERVED = ['burst', 'burstStart', 'priorityRank', 'tickets'];

/** Says which column holds what, and refuses a header row that could be read in two ways. */
export function assignColumns({ headers, below, place }: Heading, timing: TimingColumns, notes: string[]): Columns {
  const refuse: Refuse = (problem) => {
    throw new WorkloadError(place, problem);
  };
  const timed = [timing.period, timing.deadline].filter((column) => column !== undefined);
  const all = headers.map((header, index): Candidate => {
    const cells = below.map((row) => row.cells[index] ?? '').filter((cell) => !isBlank(cell));
    const hasFigures = cells.some(isNumber) || cells.every((cell) => /^[\d.,; ]+\p{L}*$/u.test(cell));
    const phase = timed.length > 0 && isPhase(header) && ({ role: 'arrival', rank: Infinity } as const);
    return { index, header, hasFigures, isEmpty: cells.length === 0, ...(meaningOf(header) ?? phase) };
  });
  const single = Object.fromEntries(SINGLE.map((role) => [role, chooseOne(all, role, refuse)]));
  const steps = chooseSteps(all, refuse);
  const taken = new Set([...Object.values(single), ...steps].map((column) => column?.index));
  const isSkipped = (header: string): boolean => header === '' || (header === '-' && place === '--columns');
  const others = all.filter(({ index, header }) => !taken.has(index) && !isSkipped(header));

  const hasBurst = steps.some(({ kind }) => kind === 'run');
  const missing = (['arrival', 'burst', 'priority', 'nice', 'tickets'] as const).filter((role) =>
    role === 'burst' ? !hasBurst : !single[role],
  );
  for (const { header, role, hasFigures } of others) {
    // Ignoring "Arival" as an extra column would give a schedule that looks right and is wrong.
    const meant =
      nearestRole(header, missing) ?? (steps.length > 1 && !role && hasFigures && nearestRole(header, ['burst'], true));
    if (meant)
      refuse(`unknown column ${show(header)}. Did you mean "${meant}"? Correct it, or give it a name of its own`);
  }
  if (!hasBurst) {
    const hint = place === '--columns' ? '' : `. ${COLUMNS_HINT}`;
    refuse(`expected a column "burst" (or "Burst Time", "BT", "CPU time")${hint}`);
  }
  refuseMixedUnits([...(single.arrival ? [single.arrival] : []), ...steps, ...timed], refuse);
  checkUnreadIo(others, steps, refuse, notes);
  return { ...single, ...timing, steps, params: chooseParams(others, timed, notes) };
}

const bothFault = (a: Column, b: Column, what: string): string =>
  `columns ${show(a.header)} and ${show(b.header)} could both be the ${what}; expected one`;

function chooseOne(all: readonly Candidate[], role: Meaning['role'], refuse: Refuse): Candidate | undefined {
  const ofRole = all.filter((each) => each.role === role);
  const exact = ofRole.filter(({ rank }) => rank !== Infinity).sort((a, b) => Number(a.rank) - Number(b.rank));
  const [first, second] = exact.length > 0 ? exact : ofRole.filter(({ hasFigures }) => hasFigures);
  if (first && second && (role !== 'name' || first.rank === second.rank)) refuse(bothFault(first, second, role));
  return first;
}

function chooseSteps(all: readonly Candidate[], refuse: Refuse): StepColumn[] {
  const timed = all.filter(({ role, hasFigures }) => (role === 'burst' || role === 'io') && hasFigures);
  const isSeveral = timed.some(({ role, number }) => role === 'io' || number !== undefined);
  // A total beside its parts is no further step.
  const isSum = (column: Candidate): boolean =>
    isTotal(column.header) && timed.some(({ role, header }) => role === column.role && !isTotal(header));
  // Nor does an empty I/O column make one of a "WCET" that stands beside the burst.
  const isLoose = ({ rank, number }: Candidate): boolean => rank === Infinity && number === undefined;
  const ignoresLoose =
    timed.every(({ role, isEmpty }) => role !== 'io' || isEmpty) &&
    timed.some((each) => each.role === 'burst' && !isLoose(each));
  const parts = isSeveral ? timed.filter((column) => !isSum(column) && !(ignoresLoose && isLoose(column))) : [];
  const only = parts.some(({ role }) => role === 'burst') ? undefined : chooseOne(all, 'burst', refuse);
  const chosen = only ? [...parts, only].sort((a, b) => a.index - b.index) : parts;
  chosen.forEach((column, i) => {
    const before = chosen[i - 1];
    if (before && before.role === column.role && (before.number === column.number || before.index + 1 < column.index))
      refuse(bothFault(before, column, column.role === 'io' ? 'I/O' : 'burst'));
    if (before && Number(before.number) > Number(column.number))
      refuse(
        `${show(column.header)} stands after ${show(before.header)}; expected the steps in order from left to right`,
      );
  });
  return chosen.map(({ index, header, role }) => ({ index, header, kind: role === 'io' ? 'io' : 'run' }));
}

/** Beside "I/O start" or "I/O every", the I/O does not simply follow the burst. */
function checkUnreadIo(
  others: readonly Candidate[],
  steps: readonly StepColumn[],
  refuse: Refuse,
  notes: string[],
): void {
  const io = steps.find(({ kind }) => kind === 'io');
  for (const { header, hasFigures, role } of others) {
    if (!hasFigures || role || !mentionsIo(header)) continue;
    const advice = 'give each CPU burst and each I/O a column, in order, as in burst1,io1,burst2';
    if (io) refuse(`${show(header)} may change what ${show(io.header)} means; ${advice}, or skip it with --columns`);
    notes.push(`${show(header)} is not read as a length of I/O, so no job waits for I/O; to have them wait, ${advice}`);
  }
}

function chooseParams(others: readonly Column[], timed: readonly Column[], notes: string[]): Column[] {
  const names = new Set(timed.length > 0 ? [...RESERVED, 'release', 'due'] : RESERVED);
  const params: Column[] = [];
  const ignored: Column[] = [];
  for (const { index, header: given } of others) {
    const header = index === 0 ? given.replace(/^#+\s*(?=[^#\s])/, '') : given;
    (names.has(header) ? ignored : params).push({ index, header });
    names.add(header);
  }
  const list = (columns: Column[]): string => columns.map(({ header }) => show(header)).join(', ');
  const unread = params.filter(({ index }) => !timed.some((column) => column.index === index));
  if (unread.length > 0) notes.push(`columns that are only passed to the scheduler, as params: ${list(unread)}`);
  if (ignored.length > 0) notes.push(`ignored columns, whose names are taken: ${list(ignored)}`);
  return params;
}

function refuseMixedUnits(times: readonly Column[], refuse: Refuse): void {
  const [first, ...rest] = times.map(({ header }) => header).filter((header) => unitOf(header) !== undefined);
  const other = rest.find((header) => unitOf(header) !== unitOf(first as string));
  if (other)
    refuse(`${show(first)} and ${show(other)} have different units; expected one, since both are read as ticks`);
}
