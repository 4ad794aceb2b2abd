/** Browsers keep about this much for a page. */
export const MOST_FILE_BYTES = 5_000_000;

/** A file's text: by its byte-order mark, else as UTF-8, else as Windows-1252. Nothing, if it is not text. */
export function decode(bytes: Uint8Array): { readonly text: string; readonly isGuess: boolean } | undefined {
  const mark = String([bytes[0], bytes[1]]);
  const encoding = mark === '255,254' ? 'utf-16le' : mark === '254,255' ? 'utf-16be' : 'utf-8';
  if (encoding === 'utf-8' && bytes.includes(0)) return undefined;
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuess: false };
  } catch {
    return encoding === 'utf-8' ? { text: new TextDecoder('windows-1252').decode(bytes), isGuess: true } : undefined;
  }
}
