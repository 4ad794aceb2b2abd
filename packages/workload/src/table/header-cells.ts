import { WorkloadError } from '../error.js';
import { isFigure } from './figures.js';
import type { Heading } from './find-header.js';
import { widthOf, wordsOf, type Row } from './grid.js';
import { meaningOf, roleOf, unitNamed, unitOf } from './meaning.js';

// Part of stage 2: headers that are not simply one row's cells. Where spaces set columns apart, they also stand inside
// "Arrival Time" and "5 ms". Where delimiters do, a header may take two rows.

export const MOST_WORDS = 5;
/** A header row may begin with a comment's mark, and with "Format:". A lone # heads the row numbers. */
export const withoutLeadIn = (text: string): string =>
  text.replace(/^\s*(#+|\/\/)?\s*((format|columns|fields)\s*:\s*)?(?=[^#\s])/i, '');

/** Cut only at tabs and runs of spaces, so that a cell may have several words. */
const fieldsOf = (text: string): string[] => text.trim().split(/\s{2,}|\t/);

/** Words, except that a number keeps its unit. */
export const measuresOf = (text: string): string[] =>
  wordsOf(text).flatMap((word, i, words) => {
    const hasUnit = (at: number): boolean => /^[\d.,]+$/.test(words[at] ?? '') && !!unitNamed(words[at + 1] ?? '');
    return hasUnit(i - 1) ? [] : hasUnit(i) ? `${word} ${words[i + 1]}` : word;
  });

/** Cuts a header so that it has as many cells as the rows below it, if it can. */
export function spacedHeader({ text, cells }: Row, below: readonly Row[]): readonly string[] {
  if (text === undefined) return cells;
  const widest = (cut: typeof wordsOf): number => Math.max(...below.slice(0, 10).map((r) => cut(r.text ?? '').length));
  // A leading # either marks the line or heads the row numbers.
  const texts = [...new Set([withoutLeadIn(text), text])];
  const cuts = [fieldsOf, phrasesOf, wordsOf, (each: string) => phrasesOf(each, false)];
  const ways = cuts.flatMap((cut) => texts.map((each) => cut(each)));
  const fitting = (width: number, among = ways): string[] | undefined => among.find(({ length }) => length === width);
  const byFields = widest(fieldsOf) > 1 ? fitting(widest(fieldsOf), texts.map(fieldsOf)) : undefined;
  return byFields ?? fitting(widest(measuresOf)) ?? fitting(widest(wordsOf)) ?? phrasesOf(texts[0] as string);
}

/** Words, except that those of a known header stay together, and with their unit. */
function phrasesOf(text: string, joinsIo = true): string[] {
  return fieldsOf(text).flatMap((field) => {
    const words = field.includes('"') ? wordsOf(field) : (field.match(/\S+(?: [([][^()[\]]*[)\]])?/g) ?? []);
    const phrases: string[] = [];
    for (let start = 0, length; start < words.length; start += length) {
      length = Math.min(MOST_WORDS, words.length - start);
      while (length > 1 && !isPhrase(words.slice(start, start + length), joinsIo)) length--;
      phrases.push(words.slice(start, start + length).join(' '));
    }
    return phrases;
  });
}

/** "Process Arrival", "burst io" and "T D" are two columns, and "io burst" may be. */
function isPhrase(words: readonly string[], joinsIo: boolean): boolean {
  const [first = '', phrase] = [words[0], words.join(' ')];
  // The columns of a worked answer, such as "Waiting Time", have no role.
  if ((words.length === 2 && /^time\b/i.test(words[1] as string)) || /^turn around( time)?$/i.test(phrase)) return true;
  if (first === '#' || words.some((word) => meaningOf(word)?.group === 'symbols')) return false;
  const role = roleOf(phrase);
  if (roleOf(first) === 'name') return role === 'name';
  return role === 'io' ? joinsIo && (roleOf(first) !== 'burst' || meaningOf(first)?.group === 'foreign') : !!role;
}

/** A row with too many words may have a name of several, or units. */
export function spacedRow(row: Row, width: number): Row {
  if (row.text === undefined || row.cells.length <= width) return row;
  const fields = fieldsOf(row.text);
  return { ...row, cells: fields.length === width ? fields : measuresOf(row.text) };
}

/** The headers of two rows together, if they belong together. */
export function joinedHeaders(upper: Row | undefined, lower: Row): readonly string[] | undefined {
  if (!upper || widthOf(upper) < 2 || [...upper.cells, ...lower.cells].some(isFigure)) return undefined;
  // "Burst Time" spans "CPU", "I/O" and "CPU". A browser copies only the cells that begin in a row, so those are at the left.
  const [spans, parts] = [upper.cells.filter(Boolean), lower.cells.slice(0, widthOf(lower))];
  const at = spans.findIndex((cell) => roleOf(cell) === 'burst');
  if (at >= 0 && [...new Set(parts.map(roleOf))].sort().join() === 'burst,io') return spans.toSpliced(at, 1, ...parts);
  // "Arrival" stands above "Time" or "(ms)", or above the empty half of a merged cell.
  const isTitle = upper.cells.every((cell) => (roleOf(cell) ?? 'name') === 'name');
  if (isTitle || !lower.cells.some((cell) => roleOf(cell) ?? unitOf(cell))) return undefined;
  const cells = Array.from({ length: Math.max(widthOf(upper), widthOf(lower)) }, (_, index) => {
    const [top = '', bottom = ''] = [upper.cells[index], lower.cells[index]];
    const both = `${top} ${bottom}`.trim();
    return bottom === '' || (top !== bottom && roleOf(both)) ? both : bottom;
  });
  return cells.some((cell, index) => roleOf(cell) !== roleOf(lower.cells[index] ?? '')) ? cells : undefined;
}

/** With no delimiter to show which words belong together, the upper half of a header must not be dropped as a title. */
export function refuseSplitHeader({ above, headers, grid }: Heading): void {
  const upper = above.at(-1);
  const words = upper?.cells.filter((word) => !/^(time|no\.?|\(.*\)|)$/i.test(word)) ?? [];
  const roles = new Set(headers.map(roleOf));
  if (!upper || !words.every(roleOf) || words.every((word) => roles.has(roleOf(word)))) return;
  // A plural, such as "Jobs", is a title.
  if (words.length > 1 ? grid.layout === 'spaces' : headers.length === 1 && !/[^s]s$/i.test(words.join()))
    throw new WorkloadError(`line ${upper.line}`, 'the header seems to take two lines; expected it on one');
}
