import { WorkloadError, type Path } from '../error.js';
import { MAX_FILE_BYTES, MAX_INTERRUPTS, MAX_THREADS, MAX_TOTAL } from './limits.js';

const BYTES = 'bytes once aliases and counts are expanded';

/** What a part of a workload comes to, with loops multiplied out and created threads included. */
export class Cost {
  threads = 0;
  steps = 0;
  ticks = 0;
  interrupts = 0;
  /** Roughly the bytes that it would fill with no YAML aliases. */
  size = 0;
  /** The bytes in the names of its threads. */
  names = 0;

  /** A part that is done many times is still written only once. */
  add(part: Cost, times: number): void {
    this.threads += times * part.threads;
    this.steps += times * part.steps;
    this.ticks += times * part.ticks;
    this.interrupts += times * part.interrupts;
    this.names += times * part.names;
    this.size += part.size;
  }

  addThreads(name: string, count: number): void {
    this.threads += count;
    this.names += count * name.length;
  }

  checkLimits(lastArrival: number, path: Path): void {
    refuse(this.threads, MAX_THREADS, 'threads', path);
    refuse(this.steps, MAX_TOTAL, 'steps once loops are multiplied out', path);
    refuse(lastArrival + this.ticks, MAX_TOTAL, 'ticks once loops are multiplied out', path);
    refuse(this.interrupts, MAX_INTERRUPTS, 'interrupts once loops are multiplied out', path);
    refuse(this.size + this.names, MAX_FILE_BYTES, BYTES, path);
  }

  /** For the middle of a thread, so that aliases cannot make the check itself take for ever. */
  checkSize(path: Path): void {
    if (this.size > MAX_FILE_BYTES) throw limitFault(path.slice(0, 2), MAX_FILE_BYTES, BYTES);
  }
}

function refuse(amount: number, limit: number, what: string, path: Path): void {
  if (amount > limit) throw limitFault(path, limit, what);
}

export function limitFault(place: Path | string, limit: number, what: string): WorkloadError {
  const most = limit.toLocaleString('en');
  return new WorkloadError(
    place,
    `the workload passes its limit${place === '' ? '' : ' here'}: expected at most ${most} ${what}`,
  );
}
