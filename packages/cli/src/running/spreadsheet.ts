import { read, utils, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';
import { MAX_FILE_BYTES, readWorkload, type ReadOptions, type Workload } from '@pintos-ts/workload';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import Papa from 'papaparse';

/** Small, because it may unpack to a thousand times as much before the size is looked at. */
const PACKED_AT_A_TIME = 2 ** 13;
/** A sheet with cells further right than this is read without its empty columns. */
const NEAR_COLUMNS = 100;
const TOO_LARGE = 'the file is too large once unpacked; expected at most 64 MB';

type Refusal = (problem: string) => UsageError;

/** The table on the first visible sheet of an .xlsx file that has one. */
export function readSpreadsheet(bytes: Uint8Array, options: ReadOptions, note: (text: string) => void): Workload {
  const refusal: Refusal = (problem) => new UsageError(`${options.filename}: ${problem}. Save the table as CSV`);
  const { SheetNames: names, Sheets, Workbook } = open(bytes, refusal);
  const { CalcPr } = Workbook as { CalcPr?: { fullCalcOnLoad?: unknown } };
  const isStale = /^(1|true)$/.test(String(CalcPr?.fullCalcOnLoad));
  let likeliest: { figures: number; error: Error } | undefined;
  for (const [index, name] of names.entries()) {
    const sheet = Sheets[name];
    if (Workbook?.Sheets?.[index]?.Hidden || sheet?.['!type'] === 'chart') continue;
    const title = `sheet ${JSON.stringify(name)}`;
    if (!sheet) throw refusal(`${title} is damaged`);
    const rows = rowsOf(sheet, isStale);
    const text = csvOf(rows, refusal);
    if (text.trim() === '') continue;
    try {
      const filename = names.length > 1 ? `${title} of ${options.filename}` : options.filename;
      const workload = readWorkload(text, { ...options, filename });
      const hidden = rows.findIndex((row, at) => row && sheet['!rows']?.[at]?.hidden);
      if (names.length > 1) note(`of the ${names.length} sheets, only ${title} was read`);
      if (hidden >= 0) note(`hidden rows are read like any other; the first is row ${hidden + 1}`);
      return workload;
    } catch (error) {
      if (!(error as { foundNoTable?: boolean }).foundNoTable) throw error;
      // If no sheet will do, that with the most numbers is the one to offer --columns for.
      const figures = text.slice(0, 2 ** 16).match(/(^|,)\d/gm)?.length ?? 0;
      if (figures > (likeliest?.figures ?? -1)) likeliest = { figures, error: error as Error };
    }
  }
  throw likeliest?.error ?? refusal('no visible sheet has anything on it');
}

function open(bytes: Uint8Array, refusal: Refusal): WorkBook {
  try {
    const parts = unpack(bytes, refusal);
    if (!parts['xl/workbook.xml']) throw refusal('of spreadsheets and archives, only a whole .xlsx file can be read');
    // Hidden rows count as style, and a formula with no value as a stub.
    const wanted = {
      cellStyles: true,
      sheetStubs: true,
      cellDates: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
    };
    return read(zipSync(parts, { level: 0 }), { dense: true, ...wanted });
  } catch (error) {
    throw isUsageError(error) ? error : refusal('the spreadsheet is damaged');
  }
}

/** The library would unpack a file of any size, so it gets only what was counted here. */
function unpack(bytes: Uint8Array, refusal: Refusal): Record<string, Uint8Array> {
  const parts: Record<string, Uint8Array> = {};
  let size = 0;
  const archive = new Unzip((file) => {
    if (!/\.(xml|rels)$/.test(file.name)) return;
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
      if (isLast) parts[file.name] = Buffer.concat(chunks);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PACKED_AT_A_TIME) {
    archive.push(bytes.subarray(start, start + PACKED_AT_A_TIME), start + PACKED_AT_A_TIME >= bytes.length);
    if (size > MAX_FILE_BYTES) throw refusal(TOO_LARGE);
  }
  return parts;
}

/** By column. Empty cells are absent, since one far cell would bring thousands with it. */
type Cells = Record<number, string>;

/** By row; an empty one is absent. A merged cell counts in each row that it spans and that has cells of its own. */
function rowsOf(sheet: WorkSheet, isStale: boolean): (Cells | undefined)[] {
  const rows: (Cells | undefined)[] = [];
  sheet['!data']?.forEach((cells, r) => {
    for (const [column, cell] of Object.entries(cells)) {
      const c = Number(column);
      const hasNoValue = (cell.f ?? cell.F) && (cell.t === 'z' || (isStale && !cell.v));
      const text = hasNoValue ? `=(cell ${utils.encode_cell({ r, c })})` : textOf(cell);
      if (text !== '') (rows[r] ??= {})[c] = text;
    }
  });
  for (const { s: first, e: last } of sheet['!merges'] ?? []) {
    const text = rows[first.r]?.[first.c];
    if (text) rows.slice(first.r, last.r + 1).forEach((row) => Object.assign(row as Cells, { [first.c]: text }));
  }
  return rows;
}

/** A number has the 15 digits that a spreadsheet shows, without the noise that formulas leave after them. */
function textOf(cell: CellObject): string {
  const { t: type, v: value = '' } = cell;
  if (type === 'e') return utils.format_cell(cell) || '#ERROR';
  if (typeof value === 'number') return `${Number(value.toPrecision(15))} ${unitShownBy(cell)}`.trim();
  return value instanceof Date ? String(value.toJSON()) : `${value}`.replace(/\s*\n\s*/g, ' ').trim();
}

/** A format such as `0 "ms"` shows a unit that is no part of the value. */
function unitShownBy({ z: format = '' }: CellObject): string {
  return /^[^;]*[0#l][ "\\]+([nuµμm]?\\?s|sec|min|h)"?(;|$)/.exec(`${format}`)?.[1]?.replace('\\', '') ?? '';
}

/** A row to a line, so that a message's line is the sheet's row. */
function csvOf(rows: readonly (Cells | undefined)[], refusal: Refusal): string {
  const filled = new Set<number>();
  rows.forEach((row) => Object.keys(row as Cells).forEach((column) => filled.add(Number(column))));
  const sorted = [...filled].sort((a, b) => a - b);
  const last = sorted.at(-1) ?? 0;
  const columns = last < NEAR_COLUMNS ? [...Array(last + 1).keys()] : sorted;
  let size = 0;
  const lines = rows.map((row = {}) => {
    const line = Papa.unparse([columns.map((column) => row[column] ?? '')]);
    if ((size += line.length) > MAX_FILE_BYTES) throw refusal(TOO_LARGE);
    return line;
  });
  return lines.join('\n');
}
