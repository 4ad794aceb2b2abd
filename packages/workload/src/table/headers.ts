import { distance } from 'fastest-levenshtein';
import { SPELLINGS } from './spellings.js';

type Known = keyof typeof SPELLINGS;
export type Role = Known | 'io';
const KNOWN = Object.keys(SPELLINGS) as Known[];

/** Spellings that count only where no column has one of the above, since a table may use them for something else. */
const LOOSE_ARRIVAL =
  /^(arriv(ed|ing|al)(at|time|tick|instant)?|(time)?(arrived|submitted)|submit|(entry|creation)time)$/;
const LOOSE_PRIORITY = /^(initial|base|static)?priority(no|num)?$/;
const LOOSE_BURST =
  /^(total|required|estimated|expected)?(wcet|(cpu|burst|cpuburst|run|exec|execution|service|compute|computation|processing)(time|cycles?|duration|length|units)?(required|needed|requirement|demand)?|time(required|needed))$/;

/** "Process Arrival Time" is "Arrival Time", but "Processing" is one word. */
const OWNER = /^(process(?!ing)|job|task|thread)/;
/** "CPU before I/O" and "Next burst" say only where the burst stands, which its place in the row says too. */
const BURST_PLACE = /^(initial|next|last|final)|(before|after)io$/;

const IO =
  /^(total)?(io|inputoutput)(bursts?|bt|t|wait|waiting|block|blocking|service|operation|delay|latency)?(time|duration|dur|length|len)?(required|needed)?$|^(burst|wait)?(time|duration|length)?(for|of|on)?io$/;
/** "#I/O", "I/O?" and "I/O (start)" are no lengths. */
const NO_LENGTH = /[#?]|[([].*\b(at|starts?|every|interval|freq\w*|count|number|yes)\b/i;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

const UNIT =
  /(?<![a-z])(?:(ms|msecs?|milliseconds?)|(s|secs?|seconds?)|(us|µs|microseconds?)|(mins?|minutes?)|(ticks?)|(ns|nanoseconds?)|(hrs?|hours?))(?![a-z])/;

function normalise(header: string): string {
  const words = header
    .slice(0, 80)
    .toLowerCase()
    .replace(/\bi\/0/, 'io')
    .replace(/\(.*?\)|\[.*?\]/g, ' ')
    .split(/[^\p{L}\p{N}]+/u);
  return words.filter((word, i) => i === 0 || (word !== 'in' && !UNIT.test(word))).join('');
}

/** A header row may begin with a comment's mark, and with "Format:". A lone # heads the row numbers. */
export const withoutLeadIn = (text: string): string =>
  text.replace(/^\s*(#+|\/\/)?\s*((format|columns|fields)\s*:\s*)?(?=[^#\s])/i, '');

/** What a header says of its column. */
export interface Meaning {
  readonly role: Role;
  /** Among columns of one role, the lowest is the likeliest. `Infinity` for a loose spelling. */
  readonly rank: number;
  /** The 2 of `CPU burst 2`. */
  readonly number?: number;
}

/** Every spelling has two letters or more, and most cells that are tried have not. */
export const couldBeHeader = (cell: string): boolean => /[a-z][^a-z]*[a-z]/i.test(cell.slice(0, 80));

export function meaningOf(header: string): Meaning | undefined {
  if (!couldBeHeader(header)) return undefined;
  const word = normalise(header);
  const { stem, number } = withoutNumber(word);
  if (IO.test(stem) || (/[([]\s*i\/?o\s*[)\]]/i.test(header) && IO.test(`${stem}io`)))
    return NO_LENGTH.test(header) ? undefined : { role: 'io', rank: 0, number };
  const role = KNOWN.find((each) => SPELLINGS[each].includes(word));
  if (role) return { role, rank: SPELLINGS[role].indexOf(word) };
  const bare = word.replace(OWNER, '');
  if (LOOSE_ARRIVAL.test(bare)) return { role: 'arrival', rank: Infinity };
  if (LOOSE_PRIORITY.test(bare)) return { role: 'priority', rank: Infinity };
  const burst = stem.replace(OWNER, '').replace(BURST_PLACE, '');
  if (!SPELLINGS.burst.includes(burst) && !LOOSE_BURST.test(burst)) return undefined;
  return { role: 'burst', rank: Infinity, number };
}

export const roleOf = (header: string): Role | undefined => meaningOf(header)?.role;

export function timingRoleOf(header: string): 'period' | 'relative' | 'absolute' | undefined {
  const word = normalise(header);
  if (/^(task|time)?period(time|length)?$/.test(word)) return 'period';
  if (!/^(abs|absolute|rel|relative)?deadline(time|abs|absolute|rel|relative)?$/.test(word)) return undefined;
  return /abs/i.test(header) ? 'absolute' : 'relative';
}

/** What a task set calls its first release. In any other table, these words mean something else. */
export const isPhase = (header: string): boolean => /^(phase|offset|(first)?release)$/.test(normalise(header));

function withoutNumber(word: string): { stem: string; number?: number } {
  const ordinal = ORDINALS.findIndex((each) => word.startsWith(each));
  if (ordinal >= 0) return { stem: word.replace(ORDINALS[ordinal] as string, ''), number: ordinal + 1 };
  const [whole = '', leading, other] = /^(\d+)(?:st|nd|rd|th)|(?<=\D)(\d+)/.exec(word) ?? [];
  return whole ? { stem: word.replace(whole, ''), number: Number(leading ?? other) } : { stem: word };
}

export const stemOf = (header: string): string => withoutNumber(normalise(header)).stem;

/** In lower case, and with spaces between the words of `ioStart` and `io_start`. */
export const wordsIn = (header: string): string =>
  header.replace(/_|(?<=[a-z])(?=[A-Z])|(?<=IO)(?=[A-Z][a-z])/g, ' ').toLowerCase();

export const mentionsIo = (header: string): boolean => /(?<![a-z])i[/ .-]?o(?![a-z])|^io[^n]/.test(wordsIn(header));
export const isTotal = (header: string): boolean => normalise(header).startsWith('total');

/** The role, of those given, whose spelling the header is a slip or two away from. */
export function nearestRole(header: string, roles: readonly Known[], ignoresNumber = false): Known | undefined {
  const word = ignoresNumber ? stemOf(header) : normalise(header);
  const isNear = (spelling: string): boolean =>
    spelling.length >= 5 && distance(word, spelling) <= (spelling.length >= 7 ? 2 : 1);
  return roles.find((role) => SPELLINGS[role].some(isNear));
}

/** A number for each unit of time, if the header names one. */
export const unitOf = (header: string): number | undefined =>
  UNIT.exec(header.toLowerCase().replace(/^second\b/, ''))
    ?.slice(1)
    .findIndex(Boolean);
