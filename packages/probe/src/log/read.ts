import { EXIT, parseWorkload, type Policy } from '../workloads/workload.js';
import { ProbeError } from './error.js';
import type { Run } from './run.js';

/** Of the log, and of the input that `probe.c` reads. */
export const VERSION = 1;

/** What the probe logged in one boot. */
export interface Boot {
  readonly policy: Policy;
  readonly frequency: number;
  readonly runs: Run[];
  isComplete: boolean;
}

/** A panic. In some editions a fault in the kernel prints the second for ever instead. */
export const CRASH = /Kernel PANIC.*|Unexpected interrupt.*/;

const PREFIX = '@probe ';
const LINE = /^(.*) #([0-9a-f]{4})\s*$/;

export const checksum = (sum: number, text: string): number =>
  [...text].reduce((total, character) => (total * 31 + character.charCodeAt(0)) & 0xffff, sum);

/** Reads the probe's lines from among whatever else a console showed. Throws if one is damaged or missing. */
export function readLog(text: string): Boot[] {
  const boots: Boot[] = [];
  const lines = text.split(/\r*\n|\r/);
  let sum = 0;
  let open: { readonly run: Run; readonly origin: number } | undefined;

  function read(body: string): boolean {
    const [word = '', first, ...rest] = body.split(' ');
    const boot = boots.at(-1);
    if (word === 'version') {
      const [policy, frequency] = [rest[0], Number(rest[1])];
      open = undefined;
      if ((policy !== 'priority' && policy !== 'mlfqs') || !(frequency >= 1)) return false;
      boots.push({ policy, frequency, runs: [], isComplete: false });
    } else if (!boot) return false;
    else if (word === 'begin') return (open = begin(boot, Number(first), rest.join(' '))) !== undefined;
    else if (word === 'done') boot.isComplete = true;
    else if (!open) return word === 'disturbed';
    else if (word === 'disturbed') open.run.isDisturbed = true;
    else if (word !== 'end') return addEntry(open.run, open.origin, body);
    else [open.run.ending, open] = [{ kind: 'ended' }, undefined];
    return true;
  }

  for (const [index, line] of lines.entries()) {
    const start = line.indexOf(PREFIX);
    const crash = CRASH.exec(start < 0 ? line : line.slice(0, start));
    if (crash && open?.run.ending.kind === 'cut') open.run.ending = { kind: 'panic', message: crash[0].trim() };
    if (start < 0) continue;
    const place = `line ${index + 1}`;
    const [, body, given = ''] = LINE.exec(line.slice(start + PREFIX.length)) ?? [];
    // The emulator may have been stopped in the middle of a line.
    if (body === undefined && !lines.slice(index + 1).some((later) => later.includes(PREFIX))) continue;
    if (body?.startsWith('version ')) sum = checkVersion(body, place);
    else if (boots.length === 0) throw new ProbeError(`${place}: the log's start is missing. ${AGAIN}`);
    sum = checksum(sum, body ?? '');
    if (body === undefined || sum !== parseInt(given, 16) || !read(body)) {
      throw new ProbeError(`${place}: this line of the log is damaged, or one before it is missing. ${AGAIN}`);
    }
  }
  return boots;
}

const AGAIN = 'Send the output of "pintos" to a file, and use that';

/** Returns the checksum with which a boot starts. */
function checkVersion(body: string, place: string): number {
  const version = Number(body.split(' ')[1]);
  if (version === VERSION || !Number.isInteger(version)) return 0;
  const advice = version > VERSION ? 'Update pintos-ts' : 'Add the probe again';
  throw new ProbeError(`${place}: this log has version ${version}, and only version ${VERSION} is known. ${advice}`);
}

function begin(
  { policy, frequency, runs }: Boot,
  start: number,
  text: string,
): { run: Run; origin: number } | undefined {
  const workload = parseWorkload(text);
  if (!workload || !Number.isSafeInteger(start)) return undefined;
  const cycle = policy === 'priority' ? 4 : frequency * (frequency % 4 === 0 ? 1 : 4);
  const origin = start - (start % cycle);
  const isFresh = runs.length === 0 && start < 2 * frequency;
  const ending = { kind: 'cut' } as const;
  const run = { policy, frequency, workload, start: start - origin, isFresh, entries: [], isDisturbed: false, ending };
  runs.push(run);
  return { run, origin };
}

function addEntry(run: Run, origin: number, body: string): boolean {
  const numbers = body.split(' ').map(Number);
  const [thread = 0, place = 0, tick = 0, priority = 0, gotLock, nice = 0, recentCpu = 0, loadAvg = 0] = numbers;
  const steps = run.workload[thread]?.steps;
  const step = place === steps?.length ? EXIT : steps?.[place];
  if (!step || numbers.length !== (run.policy === 'mlfqs' ? 8 : 5) || !numbers.every(Number.isInteger)) return false;
  // After a panic, a kernel may stumble on for a while.
  if (run.ending.kind === 'cut') {
    run.entries.push({
      thread,
      step,
      place,
      tick: tick - origin,
      priority,
      nice,
      recentCpu,
      loadAvg,
      gotLock: !!gotLock,
    });
  }
  return true;
}
