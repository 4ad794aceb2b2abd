import { WorkloadError } from '../error.js';

/** By their first bytes. */
const BINARY_KINDS: readonly (readonly [string, ...number[]])[] = [
  ['a spreadsheet or an archive', 0x50, 0x4b, 3, 4],
  ['an old or password-protected spreadsheet', 0xd0, 0xcf, 0x11, 0xe0],
  ['a compressed file', 0x1f, 0x8b],
  ['a PDF file', 0x25, 0x50, 0x44, 0x46, 0x2d],
  ['a picture', 0x89, 0x50, 0x4e, 0x47],
  ['a picture', 0xff, 0xd8, 0xff],
];

/** Bytes to text: by the byte-order mark, else as told, else as UTF-8, else as Windows-1252 with a note. */
export function decode(bytes: Uint8Array, encoding: string | undefined, notes: string[]): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  const kind = BINARY_KINDS.find(([, ...mark]) => startsWith(...mark))?.[0];
  if (kind) throw new WorkloadError('', `this is ${kind}; expected text. Save it as CSV`);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
    throw new WorkloadError('', 'this is UTF-32; expected UTF-8 or UTF-16');
  }
  const marked = startsWith(0xef, 0xbb, 0xbf)
    ? 'utf-8'
    : startsWith(0xff, 0xfe)
      ? 'utf-16le'
      : startsWith(0xfe, 0xff)
        ? 'utf-16be'
        : undefined;
  const known = marked ?? encoding ?? unmarkedUtf16(bytes);
  if (known === undefined && bytes.includes(0))
    throw new WorkloadError('', 'the file has zero bytes in it, as binary files do; expected text. Save it as CSV');
  const text = tryDecode(bytes, known ?? 'utf-8');
  if (text !== undefined) return text;
  if (known !== undefined) throw new WorkloadError('', `expected ${known} text, but some bytes are not valid in it`);
  refuseDamagedUtf8(bytes);
  notes.push('the file is not UTF-8, so it was read as Windows-1252; name its encoding if letters look wrong');
  return tryDecode(bytes, 'windows-1252') ?? '';
}

/** If some letters are valid UTF-8 and others are not, either reading would spoil a name. */
function refuseDamagedUtf8(bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes);
  if (!/[\u0080-\ufffc]/.test(text)) return;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new WorkloadError(
    `line ${line}`,
    'expected UTF-8, as in other parts of the file; mend the line or name the encoding',
  );
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const firstZero = bytes.subarray(0, 256).indexOf(0);
  if (firstZero < 0 || bytes[firstZero + 2] !== 0 || bytes[firstZero + 1] === 0) return undefined;
  return firstZero % 2 === 0 ? 'utf-16be' : 'utf-16le';
}

function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // In one piece, UTF-8 is decoded many times as fast, and ASCII takes one byte a letter.
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    // Streamed, because in one piece Node 20 reads Windows-1252 as Latin-1, and loses the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError)
      throw new WorkloadError('', `unknown encoding "${encoding}"; expected one such as windows-1251`);
    return undefined;
  }
}
