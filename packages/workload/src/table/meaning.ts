import { distance } from 'fastest-levenshtein';
import { HEADERS, IO_WORDS, ORDINALS, PARTICLES, UNITS, type Role } from './words.js';

// What one header says, by the table of words.

export type Unit = (typeof UNITS)[number];
/** `number` is the 2 of `CPU burst 2`. */
export type Meaning = { readonly role: Role; readonly group: keyof typeof HEADERS; readonly number?: number };

const patternOf = (words: string): RegExp => new RegExp(`^(${words.replaceAll(' ', '|')})$`);
const PATTERNS = Object.entries(HEADERS).flatMap(([group, roles]) =>
  Object.entries(roles).map(([role, words]) => ({ meaning: { role, group } as Meaning, pattern: patternOf(words) })),
);
/** "Process Arrival Time" is "Arrival Time", but "Processing" is one word. */
const OWNER = /^(process(?!ing)|job|task|thread)/;
const OWNED: readonly Role[] = ['arrival', 'priority', 'period', 'deadline'];
/** "CPU before I/O" and "Next burst" say only where the burst stands, which its place in the row says too. */
const BURST_PLACE = /^(initial|next|last|final)|(before|after)io$/;
/** "#I/O", "I/O?" and "I/O (start)" are no lengths. */
const NO_LENGTH = /[#?]|[([].*\b(at|starts?|every|interval|freq\w*|count|number|yes)\b/i;

const folded = (text: string): string =>
  text.slice(0, 80).normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replace(IO_WORDS, 'io');
const lookUp = (word: string): Meaning | undefined => PATTERNS.find(({ pattern }) => pattern.test(word))?.meaning;
export const unitNamed = (word: string): Unit | undefined => UNITS.find(({ words }) => words.test(folded(word)));

export function normalise(header: string): string {
  const plain = folded(header.replace(/<\/?sub>|\\(?=tau|phi)/g, ''));
  const words = plain.replace(/\(.*?\)|\[.*?\]/g, ' ').split(/[^\p{L}\p{N}]+/u);
  const first = words.findIndex(Boolean);
  return words.filter((word, i) => i === first || !(PARTICLES.includes(word) || unitNamed(word))).join('');
}

export function meaningOf(header: string): Meaning | undefined {
  if (!/\p{L}/u.test(header)) return undefined;
  const word = normalise(header);
  const { stem, number } = withoutNumber(word);
  const io = lookUp(/[([]\s*i\/?o\s*[)\]]/.test(folded(header)) && !stem.includes('io') ? `${stem}io` : stem);
  if (io?.role === 'io') return NO_LENGTH.test(header) ? undefined : { ...io, number };
  const whole = lookUp(word);
  if (whole) return whole;
  // "Period T" and "Deadline Di" say one thing twice.
  const [, phrase, symbol = ''] = /^(.{3,}) ([CTDP])_?i?\b/.exec(header) ?? [];
  const roles = symbol === 'P' ? ['period', 'priority'] : [roleOf(symbol) ?? 'none'];
  if (phrase && roles.includes(roleOf(phrase) ?? '')) return meaningOf(phrase);
  const bare = word.replace(OWNER, '');
  const owned = bare.length > 4 ? lookUp(bare) : undefined;
  if (owned && OWNED.includes(owned.role)) return { role: owned.role, group: 'loose' };
  const burst = lookUp(stem.replace(OWNER, '').replace(BURST_PLACE, ''));
  return burst?.role === 'burst' && burst.group !== 'symbols' ? { role: 'burst', group: 'loose', number } : undefined;
}

export const roleOf = (header: string): Role | undefined => meaningOf(header)?.role;
export const stemOf = (header: string): string => withoutNumber(normalise(header)).stem;

function withoutNumber(word: string): { stem: string; number?: number } {
  const ordinal = ORDINALS.findIndex((each) => word.startsWith(each));
  if (ordinal >= 0) return { stem: word.replace(ORDINALS[ordinal] as string, ''), number: ordinal + 1 };
  const [whole = '', leading, other] = /^(\d+)(?:st|nd|rd|th)|(?<=\D)(\d+)/.exec(word) ?? [];
  return whole ? { stem: word.replace(whole, ''), number: Number(leading ?? other) } : { stem: word };
}

/** With spaces between the words of `ioStart` and `io_start`. */
export const wordsIn = (header: string): string =>
  folded(header.replace(/_|(?<=[a-z])(?=[A-Z])|(?<=IO)(?=[A-Z][a-z])/g, ' '));

/** The role, of those given, whose spelling a normalised header is a slip or two away from. */
export function nearestRole<R extends keyof typeof HEADERS.plain>(word: string, roles: readonly R[]): R | undefined {
  const isNear = (spelling: string): boolean =>
    spelling.length >= 5 && distance(word, spelling) <= (spelling.length >= 7 ? 2 : 1);
  return roles.find((role) => HEADERS.plain[role].split(' ').some(isNear));
}

/** "Second burst" names none, nor do "T min" and "Min. inter-arrival time", the shortest period. */
export function unitOf(header: string): Unit | undefined {
  const words = folded(header).replace(/^second\b|^(t.?)?min\b/, '');
  return Array.from(words.match(/\p{L}+/gu) ?? [], unitNamed).find(Boolean);
}
