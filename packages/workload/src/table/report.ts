import { show } from '../error.js';
import { columnsOf, CORRECTED, type Column, type Columns } from './columns.js';
import { isFigure, type Figures } from './figures.js';
import { NAMED, type Heading } from './find-header.js';
import { isAside, quantumIn, SWITCH_COST, textOfRow, type Table } from './find-jobs.js';
import { placeOf, widthOf, type Grid, type Row } from './grid.js';
import { spacedHeader } from './header-cells.js';
import { nearestRole, normalise } from './meaning.js';

// What the user is told: how the table was read or, if it was refused, which `--columns` to try.

const list = <T>(items: readonly T[], word: (item: T) => string, most = 24): string =>
  items.slice(0, most).map(word).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');

/** One line of what each stage decided and left out, and then one for each thing that may be meant in another way. */
export function reportOn(table: Table, columns: Columns, { units, comma }: Figures, quantum?: number): string[] {
  const { heading, leftOut } = table;
  const { all, params, steps, absolute, ...single } = columns;
  const roles = new Map(Object.entries(single).map(([role, column]) => [column, role]));
  for (const step of steps) roles.set(step, `${step.role}`);
  const unless = absolute === 'aperiodic' && single.period ? ' (relative beside a period)' : '';
  roles.set(single.deadline as Column, `${absolute === 'none' ? 'relative' : 'absolute'} deadline${unless}`);
  const seen = (index: number): string => (heading.place === NAMED ? heading.replaced : heading.headers)?.[index] ?? '';
  const title = ({ index }: Column): string => (seen(index) ? show(seen(index)) : `column ${index + 1}`);
  const used = all.filter((column) => roles.has(column));
  const passed = params.filter((column) => !roles.has(column));
  const unused = all.filter((column) => !roles.has(column) && !params.includes(column) && !column.isEmpty);
  const row = (each: Row): string => `${placeOf(each)} (${show(textOfRow(each))})`;
  const parts = [
    list(used, (column) => `${title(column)} = ${roles.get(column)}`),
    heading.place === 'the first column' && 'jobs run across',
    units[0] && units[0].name !== 'tick' ? `one tick is 1 ${units[0].name}` : 'times are in ticks',
    quantum !== undefined && `the quantum is ${quantum}, for a scheduler that takes -quantum and is given none`,
    passed.length > 0 && `only passed to the scheduler, as params: ${list(passed, title)}`,
    unused.length > 0 && `columns left out: ${list(unused, title)}`,
    leftOut.length > 0 && `not jobs: ${list(leftOut, row)}`,
  ];
  const mention = leftOut.find((each) => /quantum|time.?slice|\bt?q ?=/i.test(textOfRow(each)));
  const cost = leftOut.find((each) => each.cells.concat(textOfRow(each)).some((text) => SWITCH_COST.test(text)));
  const offered = mention ? placeOf(mention) : passed.map(title).find((header) => /quantum|slice|"tq"/i.test(header));
  return [
    `Read as: ${parts.filter(Boolean).join('; ')}`,
    !quantum && offered && `no quantum is taken from ${offered}; give it as -quantum=N`,
    cost && `the cost of a switch on ${placeOf(cost)} is not applied; give it with --switch-cost`,
    comma && heading.grid.layout !== ';' && `${show(comma)} is read as the one number ${comma.replace(',', '.')}`,
  ].flatMap((note) => note || []);
}

/** For a table with no known header: the rows of the grid that has most with figures, and the row above them. */
export function likelyTable(grids: readonly Grid[]): Pick<Heading, 'headers' | 'below'> {
  const figuresIn = ({ sample }: Grid): number => sample.flatMap(({ cells }) => cells.filter(isFigure)).length;
  const { sample } = grids.reduce((best, each) => (figuresIn(each) > figuresIn(best) ? each : best));
  const rows = sample.filter((row) => !isAside(row));
  const withFigures = rows.filter((row) => row.cells.some(isFigure) && !quantumIn(row));
  const width = withFigures.map(widthOf).sort((a, b) => a - b)[withFigures.length >> 1] ?? 0;
  const below = withFigures.filter((row) => widthOf(row) === width);
  const upper = rows[rows.indexOf(below[0] as Row) - 1];
  const own = upper ? [...spacedHeader(upper, below)] : [];
  // A PDF sets the 1 of "P 1" apart, and then no header stands above the P.
  if (own.length === width - 1 && new Set(below.map(({ cells }) => cells[0])).size === 1) own.unshift('');
  return { headers: Array.from({ length: width }, (_, index) => (own[width - 1] && own[index]) || ''), below };
}

/** The columns that were seen, and a guess at their names. A column with a 0 is no burst; a one-shot job's d is absolute. */
export function offerColumns(heading: Pick<Heading, 'headers' | 'replaced' | 'below'>): string {
  const all = columnsOf(heading.replaced ?? heading.headers, heading.below);
  if (all.length === 0) return 'If it has no header, name its columns in order, as in --columns name,arrival,burst';
  const names = all.map(({ role, header }) => role ?? nearestRole(normalise(header), CORRECTED));
  const guess = (name: (typeof names)[number], suits: (column: Column) => boolean): void => {
    const column = all.find((each) => !names[each.index] && !each.isEmpty && suits(each));
    if (column && !names.includes(name)) names[column.index] = name;
  };
  guess('name', ({ hasFigures }) => !hasFigures);
  guess('period', ({ header, hasFigures }) => hasFigures && /^p_?i?\b/i.test(header));
  guess('arrival', ({ cells }) => cells.some((cell) => parseFloat(cell) === 0));
  guess('name', ({ cells }) => cells.every((cell, index) => cell === `${index + 1}`));
  guess('burst', ({ hasFigures }) => hasFigures);
  const small = all.find(({ header }) => /^d_?i?\b/.test(header));
  if (small && !names.includes('period')) names[small.index] = 'due';
  const isRival = (index: number): boolean => !names.includes('io') && names.indexOf(names[index]) < index;
  const option = names.map((name, index) => (name && !isRival(index) ? name : '-')).join();
  const seen = list(all, ({ header, cells }) => show(header || cells[0] || ''));
  return `The columns seen are ${seen}. To name them yourself, correct this guess ("-" skips one) and add it: --columns ${option}`;
}
