import { MAX_FILE_BYTES } from '@pintos-ts/workload';
import { strFromU8, Unzip, UnzipInflate, zipSync } from 'fflate';
import Papa from 'papaparse';
import { readSheet } from 'read-excel-file/universal';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';

/** Small, because it may unpack to a thousand times as much before the size is looked at. */
const PACKED_AT_A_TIME = 2 ** 13;
/** The library fills in every empty cell up to the farthest full one. */
const MOST_CELLS = 2 ** 24;

/** The first sheet of an .xlsx file as CSV, a row to a line. */
export async function spreadsheetAsCsv(bytes: Uint8Array, filename: string, notes: string[]): Promise<string> {
  const refusal = (problem: string): UsageError => new UsageError(`${filename}: ${problem}. Save the table as CSV`);
  try {
    const parts = unpack(bytes, () => refusal('the file is too large once unpacked; expected at most 64 MB'));
    if (!parts['xl/workbook.xml']) throw refusal('of spreadsheets and archives, only a whole .xlsx file can be read');
    const sheets = Object.entries(parts).filter(([path]) => /^xl\/worksheets\/[^/]+\.xml$/.test(path));
    for (const [path, part] of sheets) {
      const xml = strFromU8(part);
      if (areaOf(xml) > MOST_CELLS) throw refusal('a sheet has cells too far from its top left corner');
      parts[path] = Buffer.from(withFaultsAsText(xml));
    }
    if (sheets.length > 1) notes.push(`only the first of ${sheets.length} sheets was read`);
    // Packed again, so that the library gets just what was counted, whatever sizes the archive claims.
    const rows = await readSheet(new Blob([zipSync(parts, { level: 0 })]));
    return Papa.unparse(
      rows.map((row) => row.map(textOf)),
      { newline: '\n' },
    );
  } catch (error) {
    throw isUsageError(error) ? error : refusal(`the spreadsheet is damaged (${(error as Error).message})`);
  }
}

function unpack(bytes: Uint8Array, tooLarge: () => Error): Record<string, Uint8Array> {
  const parts: Record<string, Uint8Array> = {};
  let size = 0;
  let fault: Error | null = null;
  const archive = new Unzip((file) => {
    if (!/\.(xml|rels)$/.test(file.name)) return;
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, isLast) => {
      fault ??= error;
      if (error) return;
      size += chunk.length;
      chunks.push(chunk);
      if (isLast) parts[file.name] = Buffer.concat(chunks);
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PACKED_AT_A_TIME) {
    archive.push(bytes.subarray(start, start + PACKED_AT_A_TIME), start + PACKED_AT_A_TIME >= bytes.length);
    if (size > MAX_FILE_BYTES) throw tooLarge();
    if (fault) throw fault as Error;
  }
  return parts;
}

/** Rows times columns. A cell that has only a format closes its own tag, and is not counted. */
function areaOf(xml: string): number {
  let [rows, columns] = [1, 1];
  for (const [, letters = '', row, closes] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>/]{0,200}(\/?)/g)) {
    rows = Math.max(rows, Number(row));
    if (!closes)
      columns = Math.max(
        columns,
        [...letters].reduce((sum, letter) => 26 * sum + parseInt(letter, 36) - 9, 0),
      );
  }
  return rows * columns;
}

/** The library gives an error such as #DIV/0!, or a formula that was never worked out, as an empty cell. */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<c\s[^<>]{0,200}?\bt=["'])e(?=["'])/g, '$1str')
    .replace(
      /<c( r="\w+")(?: s="\d+")?(?: t="n")?><f>([^<]*)<\/f>(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c$1 t="str"><v>=$2</v></c>',
    );
}

/** A number has the 15 digits that a spreadsheet shows, without the noise that formulas leave after them. */
function textOf(cell: unknown): string {
  if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
  return cell instanceof Date ? cell.toISOString() : `${(cell ?? '') as string}`.replace(/\s*\n\s*/g, ' ');
}
