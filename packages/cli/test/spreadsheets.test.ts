import fc from 'fast-check';
import { strToU8, Zip, zipSync } from 'fflate';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSpreadsheet } from '../src/running/spreadsheet.js';
import { cli, file } from './support.js';

function cellXml(value, place) {
  if (value === null) return '';
  if (typeof value === 'number') return `<c r="${place}"><v>${value}</v></c>`;
  return /^[ >]/.test(value)
    ? `<c r="${place}"${value}</c>`
    : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
}
const rowsXml = (rows, top = 1, columns = 'ABCD') =>
  rows
    .map(
      (row, r) => `<row r="${r + top}">${row.map((value, c) => cellXml(value, columns[c] + (r + top))).join('')}</row>`,
    )
    .join('');
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';

const zip = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 });

/** A sheet is its rows' XML, or an object with that and more. */
function xlsx(given, calc = '', formats = []) {
  const sheets = given.map((sheet) => (typeof sheet === 'string' ? { rows: sheet } : sheet));
  const each = (xml) => sheets.map(xml).join('');
  return zip({
    '[Content_Types].xml':
      '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/></Types>',
    'xl/workbook.xml': `<workbook xmlns="${MAIN}"><sheets>${each(({ state = 'visible' }, i) => `<sheet name="s${i}" state="${state}" r:id="r${i}"/>`)}</sheets>${calc}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(({ type = 'worksheet' }, i) => `<Relationship Id="r${i}" Type="${OFFICE}/${type}" Target="worksheets/s${i}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code.replaceAll('"', '&quot;')}"/>`).join('')}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map(({ rows = '', merged = [] }, i) => [
        `xl/worksheets/s${i}.xml`,
        `<worksheet><sheetData>${rows}</sheetData>${merged.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</worksheet>`,
      ]),
    ),
  });
}

/** Packed by Node, since the library would take seconds over this much. */
function zipOfZeros(size) {
  const chunks = [];
  const archive = new Zip((_, chunk) => chunks.push(chunk));
  const part = { filename: 'xl/workbook.xml', compression: 8, size, crc: 0 };
  archive.add(part);
  part.ondata(null, deflateRawSync(Buffer.alloc(size), { level: 1 }), true);
  archive.end();
  return Buffer.concat(chunks);
}

const read = (bytes, notes = []) => readSpreadsheet(bytes, { filename: 'f.xlsx' }, (note) => notes.push(note));
const HEADER = ['job', 'arrival', 'burst'];
const JOBS = [HEADER, ['a', 2, 5], ['b', 2, 3]];
const OTHER = rowsXml([['burst'], [9]]);
const withLastBurst = (cell) => rowsXml([...JOBS.slice(0, 2), ['b', 2, cell]]);
const STALE = '<calcPr fullCalcOnLoad="1"/>';

test("a unit in a cell's format counts", () => {
  const rows = rowsXml([
    ['arrival', 'burst'],
    [' s="1"><v>2</v>', ' s="2"><v>5</v>'],
  ]);
  const book = xlsx([rows], '', ['0.0 "s"', 'General" ms"']);
  expect(read(book).data().threads).toEqual([{ name: 'P1', arrival: 2000, steps: [{ run: 5 }] }]);
});

test('the command reads an .xlsx, and says which sheet', () => {
  const book = xlsx([rowsXml([['Jobs'], [], ['Process', 'Burst Time'], ['a, b', 0.1 + 0.2], ['c', 1.125]]), OTHER]);
  const { stdout, stderr } = cli(['simulate', file('jobs.xlsx', book), '--csv']);
  expect(stdout.split('\n').slice(1)).toEqual(['"a, b",0,0.3,0.3,0,0,0.3,0', 'c,0,1.425,1.425,0.3,0.3,1.125,0', '']);
  expect(stderr).toMatch(/only sheet "s0" was read[^]*Read as/);
});

test.each([
  ['a hidden sheet first', [{ rows: OTHER, state: 'hidden' }, rowsXml(JOBS)]],
  [
    'a chart, an empty sheet and notes first',
    [{ type: 'chartsheet' }, '', rowsXml([['Job 1 is first']]), rowsXml(JOBS)],
  ],
  ['a table far from the corner', [rowsXml(JOBS, 900_000, ['XFB', 'XFC', 'XFD'])]],
  ['cells with no address', [rowsXml(JOBS).replace(/ r="\w+"/g, '')]],
  ['a merged arrival', [{ rows: rowsXml([...JOBS.slice(0, 2), ['b', null, 3]]), merged: ['B2:B3'] }]],
  ['a job two rows tall', [{ rows: rowsXml([HEADER, JOBS[1], [], JOBS[2]]), merged: ['A2:A3', 'B2:B3', 'C2:C3'] }]],
  ['a formula with a value', [withLastBurst('><f>1+2</f><v>3</v>')]],
  ['a hidden row', [rowsXml(JOBS).replace('<row r="3"', '$& hidden="1"')], 'the first is row 3'],
])('%s', (_, sheets, note = '') => {
  const notes = [];
  expect(read(xlsx(sheets, STALE), notes).data().threads).toEqual([
    { name: 'a', arrival: 2, steps: [{ run: 5 }] },
    { name: 'b', arrival: 2, steps: [{ run: 3 }] },
  ]);
  expect(notes.join()).toContain(note);
});

test.each([
  ['an .ods', () => zip({ 'content.xml': '<a/>' }), 'only a whole .xlsx'],
  ['half a file', () => xlsx([OTHER]).subarray(0, 400), 'Save the table as CSV'],
  ['what unpacks past the limit', () => zipOfZeros(2 ** 26 + 1), 'too large once unpacked'],
  ['an error', () => xlsx([withLastBurst(' t="e"><f>1/0</f><v>#DIV/0!</v>'), OTHER]), '#DIV/0!'],
  ['a formula with no value', () => xlsx([withLastBurst('><f>1+2</f><v></v>')]), 'cell C3 has no stored value'],
  ['a placeholder', () => xlsx([withLastBurst('><f>1+2</f><v>0</v>')], STALE), 'cell C3 has no stored value'],
  [
    'unknown headers',
    () =>
      xlsx([
        rowsXml([['Notes']]),
        rowsXml([
          ['Työ', 'Kesto'],
          ['a', 4],
        ]),
      ]),
    '--columns name,burst',
  ],
])('%s is refused', (_, make, message) => expect(() => read(make())).toThrow(message));

test('a damaged spreadsheet is read, or cleanly refused', () => {
  const sheet = rowsXml(JOBS);
  const scrap = fc.constantFrom('', ...'<>"/&9', '999999999', 'ZZZ', '<row>', '</c>', ' t="s"', ' t="d"');
  const badXml = fc
    .tuple(fc.nat(sheet.length), fc.nat(6), scrap)
    .map(([at, cut, added]) => xlsx([sheet.slice(0, at) + added + sheet.slice(at + cut)]));
  const whole = xlsx([sheet]);
  const badZip = fc.tuple(fc.nat(whole.length - 1), fc.nat(255)).map(([at, byte]) => whole.with(at, byte));
  const seen = new Set();
  const attempt = (bytes) => {
    try {
      seen.add(read(bytes) && 'read');
    } catch (error) {
      seen.add(error.name);
    }
  };
  fc.assert(fc.property(fc.oneof(badXml, badZip), attempt), { seed: 13, numRuns: 150 });
  expect([...seen].sort()).toEqual(['UsageError', 'WorkloadError', 'read']);
});
