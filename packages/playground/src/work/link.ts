import { checkVersion, readWork, Unreadable, VERSION, type Work } from './work.js';

// A link ends in "#v1." and the work's JSON, gzipped and in base64url. A browser sends no server what follows "#".

const MOST_CHARACTERS = 200_000;
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 2_000_000;

const grouped = (count: number): string => count.toLocaleString('en');

/** Throws a `RangeError` rather than make a link that would not open. */
export async function toFragment(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  const fragment = `#v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  if (json.size <= MOST_BYTES && fragment.length <= MOST_CHARACTERS) return fragment;
  throw new RangeError(
    `This work is too large for a link, which holds ${grouped(MOST_BYTES)} bytes in ${grouped(MOST_CHARACTERS)} characters at most. Delete a large file, or download the files and send those.`,
  );
}

/** A chat program may take the punctuation after a link for a part of it. */
export const withoutPunctuation = (fragment: string): string => /^#v\d+\.[\w-]+/.exec(fragment)?.[0] ?? fragment;

export async function fromFragment(fragment: string): Promise<Work> {
  if (fragment.length > MOST_CHARACTERS) {
    throw new Unreadable(`is too large: it has more than ${grouped(MOST_CHARACTERS)} characters`);
  }
  const [, version, base64url = ''] = /^#v(\d{1,6})\.(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw new Unreadable('is damaged: it does not begin as a link to work does');
  checkVersion(Number(version));
  return readWork(await unpacked(base64url));
}

async function unpacked(base64url: string): Promise<string> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError('too large');
      next.enqueue(chunk);
    },
  });
  try {
    const binary = atob(base64url.replaceAll('-', '+').replaceAll('_', '/'));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    return await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(bounded)).text();
  } catch {
    throw new Unreadable(
      size > MOST_BYTES
        ? `is too large: it unpacks to more than ${grouped(MOST_BYTES)} bytes`
        : 'is damaged: a part of it is missing or changed. Ask for it again, and copy all of it',
    );
  }
}
