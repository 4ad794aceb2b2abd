import { show } from '../error.js';
import { isPhase, meaningOf, type Meaning } from './headers.js';
import type { Heading } from './heading.js';
import { isNoStep, isNumber } from './numbers.js';

/** A column, as far as its header and its first rows tell. */
export interface Candidate extends Partial<Meaning> {
  readonly index: number;
  readonly header: string;
  readonly cells: readonly string[];
  /** Whether it has a figure, or nothing at all. An "io" column of yes and no has no times in it. */
  readonly hasFigures: boolean;
  readonly isEmpty: boolean;
}

export type Refuse = (problem: string) => never;

export function candidatesOf({ headers, below }: Heading, isTaskSet: boolean): Candidate[] {
  return headers.map((header, index) => {
    const cells = below.map((row) => row.cells[index] ?? '');
    const filled = cells.filter((cell) => !isNoStep(cell));
    const phase = isTaskSet && isPhase(header) && ({ role: 'arrival', rank: Infinity } as const);
    const meaning = meaningOf(header) ?? phase;
    // I/O that is given as "[2, 3]" or "2 at 5" must be refused, not passed over.
    const isIoInWords = meaning && meaning.role === 'io' && filled.some((cell) => /(?<![\p{L}\d])\d/u.test(cell));
    const hasFigures = isIoInWords || filled.some(isNumber) || filled.every((cell) => /^[\d.,; ]+\p{L}*$/u.test(cell));
    return { index, header, cells, hasFigures, isEmpty: filled.length === 0, ...meaning };
  });
}

export const bothFault = (a: Candidate, b: Candidate, what: string): string =>
  `columns ${show(a.header)} and ${show(b.header)} could both be the ${what}; expected one`;

export function chooseOne(all: readonly Candidate[], role: Meaning['role'], refuse: Refuse): Candidate | undefined {
  const ofRole = all.filter((each) => each.role === role);
  const exact = ofRole.filter(({ rank }) => rank !== Infinity).sort((a, b) => Number(a.rank) - Number(b.rank));
  const loose = ofRole.filter(({ hasFigures, isEmpty }) => hasFigures && (role === 'burst' || !isEmpty));
  const [first, second] = exact.length > 0 ? exact : loose;
  if (first && second && (role !== 'name' || first.rank === second.rank)) refuse(bothFault(first, second, role));
  return first;
}
