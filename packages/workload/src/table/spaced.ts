import { roleOf, timingRoleOf, withoutLeadIn } from './headers.js';
import { fieldsOf, wordsOf, type Row } from './rows.js';

// Where spaces set columns apart, they also stand inside "Arrival Time" and "Process 1".

const MOST_WORDS = 4;

/** Cuts a header so that it has as many cells as the rows below it, if it can. */
export function spacedHeader(row: Row, below: readonly Row[]): string[] {
  const text = row.text ?? '';
  const widest = (cut: (text: string) => string[]): number =>
    Math.max(...below.map((each) => cut(each.text ?? '').length));
  const [fields, words] = [widest(fieldsOf), widest(wordsOf)];
  // A leading # either marks the line or heads the row numbers.
  const texts = [...new Set([withoutLeadIn(text), text])];
  const byFields = texts.map(fieldsOf).find(({ length }) => length === fields && length > 1);
  if (byFields) return byFields;
  for (const cut of [fieldsOf, phrasesOf, wordsOf, (each: string) => phrasesOf(each, false)]) {
    const cells = texts.map((each) => cut(each)).find(({ length }) => length === words);
    if (cells) return cells;
  }
  return phrasesOf(texts[0] as string);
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

/** "Process Arrival" and "burst io" are two columns, and "io burst" may be. */
function isPhrase(words: readonly string[], joinsIo: boolean): boolean {
  const [first = '', phrase] = [words[0], words.join(' ')];
  // The columns of a worked answer, such as "Waiting Time", have no role.
  if (words.length === 2 && /^time\b/i.test(words[1] as string)) return true;
  if (/^turn around( time)?$/i.test(phrase) || timingRoleOf(phrase)) return true;
  const role = roleOf(phrase);
  if (roleOf(first) === 'name') return role === 'name';
  return role === 'io' ? joinsIo && roleOf(first) !== 'burst' : role !== undefined;
}

/** A row with too many words may have a name of several. */
export function spacedRow(row: Row, width: number): Row {
  if (row.text === undefined || row.cells.length <= width) return row;
  const cells = fieldsOf(row.text);
  return cells.length === width ? { ...row, cells } : row;
}

/** Tells whether a row leaves a blank under one of the cells of a line that is laid out in columns. */
export function blankFinder(text: string, cells: readonly string[]): (row: Row) => boolean {
  let end = 0;
  const spans = cells.map((cell) => {
    const start = text.indexOf(cell, end);
    return [start, (end = start + cell.length)];
  });
  const isAligned = / {2}/.test(text.trim());
  return ({ text: line = '' }) =>
    isAligned && spans.some(([from, to]) => line.slice(from, to).trim() === '' && line.slice(to).trim() !== '');
}
