import { distance } from 'fastest-levenshtein';
import { show, WorkloadError } from '../error.js';

/** Headers as people write them, without case, spaces, punctuation or units. For names, the earlier is preferred. */
const SPELLINGS = {
  name: [
    'name',
    'processname',
    'jobname',
    'threadname',
    'taskname',
    'process',
    'job',
    'thread',
    'task',
    'processes',
    'jobs',
    'proc',
    'processid',
    'jobid',
    'threadid',
    'taskid',
    'pid',
    'tid',
    'processno',
    'processnumber',
    'jobno',
    'pno',
    'id',
  ],
  arrival: [
    'arrival',
    'arrivaltime',
    'at',
    'arrive',
    'arrives',
    'arrivesat',
    'arrivalat',
    'arr',
    'arrtime',
    'timeofarrival',
    'releasetime',
    'submittime',
    'submissiontime',
  ],
  burst: [
    'burst',
    'bursttime',
    'bt',
    'cputime',
    'cpu',
    'cpuburst',
    'cpubursttime',
    'burstlength',
    'duration',
    'length',
    'runtime',
    'runningtime',
    'servicetime',
    'service',
    'executiontime',
    'exectime',
    'executetime',
    'processingtime',
  ],
  priority: ['priority', 'prio', 'pri', 'pr', 'prioritylevel', 'prioritynumber', 'priorityvalue'],
  nice: ['nice', 'niceness', 'nicevalue'],
  tickets: ['tickets', 'ticket', 'lotterytickets'],
};

export type Role = keyof typeof SPELLINGS;
export type Columns = Partial<Record<Role, number>>;
const ROLES = Object.keys(SPELLINGS) as Role[];

const UNIT =
  /(?<![a-z])(?:(ms|msecs?|milliseconds?)|(s|secs?|seconds?)|(us|µs|microseconds?)|(mins?|minutes?)|(ticks?))(?![a-z])/;

function normalise(header: string): string {
  const words = header
    .slice(0, 80)
    .toLowerCase()
    .replace(/\(.*?\)|\[.*?\]/g, ' ')
    .split(/[^\p{L}\p{N}]+/u);
  return words.filter((word, i) => i === 0 || (word !== 'in' && !UNIT.test(word))).join('');
}

export function roleOf(header: string): Role | undefined {
  const word = normalise(header);
  return ROLES.find((role) => SPELLINGS[role].includes(word));
}

/** Says which column holds what, and refuses a header row that could be read in two ways. */
export function assignColumns(headers: readonly string[], place: string, notes: string[]): Columns {
  const columns: Columns = {};
  for (const role of ROLES) {
    const rank = (index: number): number => SPELLINGS[role].indexOf(normalise(headers[index] as string));
    const [first, second] = [...headers.keys()].filter((index) => rank(index) >= 0).sort((a, b) => rank(a) - rank(b));
    if (first === undefined) continue;
    if (second !== undefined && (role !== 'name' || rank(first) === rank(second))) {
      throw new WorkloadError(
        place,
        `columns ${show(headers[first])} and ${show(headers[second])} could both be the ${role}; expected one`,
      );
    }
    columns[role] = first;
  }
  const ignored = headers.filter((header, index) => header !== '' && !Object.values(columns).includes(index));
  for (const header of ignored) refuseNearMiss(header, columns, place);
  if (columns.burst === undefined)
    throw new WorkloadError(place, 'expected a column "burst" (or "Burst Time", "BT", "CPU time")');
  refuseMixedUnits(headers[columns.arrival ?? -1] ?? '', headers[columns.burst] as string, place);
  if (ignored.length > 0) notes.push(`ignored columns: ${ignored.map(show).join(', ')}`);
  return columns;
}

/** Ignoring "Arival" as an extra column would give a schedule that looks right and is wrong. */
function refuseNearMiss(header: string, columns: Columns, place: string): void {
  const word = normalise(header);
  const isNear = (spelling: string): boolean =>
    spelling.length >= 5 && distance(word, spelling) <= (spelling.length >= 7 ? 2 : 1);
  const role = ROLES.find((each) => each !== 'name' && columns[each] === undefined && SPELLINGS[each].some(isNear));
  if (role)
    throw new WorkloadError(
      place,
      `unknown column ${show(header)}. Did you mean "${role}"? Correct it, or rename it to be ignored`,
    );
}

function refuseMixedUnits(arrival: string, burst: string, place: string): void {
  const [a, b] = [arrival, burst].map((header) => UNIT.exec(header.toLowerCase())?.slice(1).findIndex(Boolean));
  if (a === undefined || b === undefined || a === b) return;
  throw new WorkloadError(
    place,
    `${show(arrival)} and ${show(burst)} have different units; expected one, since both are read as ticks`,
  );
}
