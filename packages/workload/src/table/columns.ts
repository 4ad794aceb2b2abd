import { show, WorkloadError } from '../error.js';
import { candidatesOf, chooseOne, type Candidate, type Refuse } from './candidates.js';
import { nearestRole, timingRoleOf, unitOf } from './headers.js';
import { COLUMNS_HINT, type Heading } from './heading.js';
import { isNumber } from './numbers.js';
import { checkUnreadSteps, chooseSteps, type StepColumn } from './step-columns.js';

export interface Column {
  readonly index: number;
  readonly header: string;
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

/** Params that the reader or the run sets. */
const RESERVED = ['burst', 'burstStart', 'priorityRank', 'tickets'];

/** Says which column holds what, and refuses a header row that could be read in two ways. */
export function assignColumns(heading: Heading, timing: TimingColumns, notes: string[]): Columns {
  const { place } = heading;
  const refuse: Refuse = (problem) => {
    throw new WorkloadError(place, problem);
  };
  const timed = [timing.period, timing.deadline].filter((column) => column !== undefined);
  const all = candidatesOf(heading, timed.length > 0);
  const single = Object.fromEntries(SINGLE.map((role) => [role, chooseOne(all, role, refuse)]));
  const steps = chooseSteps(all, refuse, notes);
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
  checkUnreadSteps(others, steps, refuse, notes);
  if (!single.arrival) checkUnreadArrival(others, refuse, notes);
  for (const { index, header, isEmpty } of all)
    if (header === '' && !isEmpty) notes.push(`ignored column ${index + 1}, which has no header`);
  return { ...single, ...timing, steps, params: chooseParams(others, timed, notes) };
}

/** "Start" may be the arrival or a worked answer, and a header in another language may be anything. */
function checkUnreadArrival(others: readonly Candidate[], refuse: Refuse, notes: string[]): void {
  const unread = others.filter(({ header, cells }) => !timingRoleOf(header) && cells.some(isNumber));
  const gaps = unread.find(({ header }) => /inter.?arriv/i.test(header));
  if (gaps) refuse(`${show(gaps.header)} has the gaps between arrivals; expected times from 0, under "arrival"`);
  if (unread.length > 0) notes.push('every job arrives at 0; if a column has the arrivals, call it "arrival"');
}

function chooseParams(others: readonly Column[], timed: readonly Column[], notes: string[]): Column[] {
  const names = new Set(timed.length > 0 ? [...RESERVED, 'release', 'due'] : RESERVED);
  const params: Column[] = [];
  const ignored: Column[] = [];
  for (const { index, header } of others) {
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
