import { show } from '../report/text.js';
import { BootError } from './boot-error.js';

// A token is its version, the gaps between the points at which threads are held, and a checksum: `r1-6.2f-k3x9a`.
// Users keep tokens. Whatever changes what a point is, or how long a thread is held, needs a new version.

const VERSION = 'r1';
const RADIX = 36;
const CHECKSUM_DIGITS = 5;

export interface ReplayPlan {
  /** The numbers of the points at which to hold the running thread, in rising order. */
  readonly points: readonly number[];
  /** Of the run up to the last of them. */
  readonly checksum: string;
}

export function readToken(token: string): ReplayPlan {
  const [version, gaps, checksum = ''] = String(token).split('-');
  if (version !== VERSION && /^r\d+$/.test(version as string)) {
    throw new BootError(`the replay token ${show(token)} is from another release, and this one reads only ${VERSION}`);
  }
  if (typeof token !== 'string' || !/^r1(-[\da-z]{1,8}(\.[\da-z]{1,8})*-[\da-z]{5})?$/.test(token)) {
    throw new BootError(`${show(token)} is no replay token; explore prints one such as r1-6.2f-k3x9a`);
  }
  let point = -1;
  return { points: gaps?.split('.').map((gap) => (point += parseInt(gap, RADIX) + 1)) ?? [], checksum };
}

export function writeToken({ points, checksum }: ReplayPlan): string {
  const gaps = points.map((point, index) => (point - (points[index - 1] ?? -1) - 1).toString(RADIX));
  return `${VERSION}-${gaps.join('.')}-${checksum}`;
}

/** FNV-1a, over all the text that it is given. */
export class Checksum {
  private hash = 0x811c9dc5;

  add(text: string): void {
    for (let at = 0; at < text.length; at++) this.hash = Math.imul(this.hash ^ text.charCodeAt(at), 0x01000193);
  }

  toString(): string {
    return ((this.hash >>> 0) % RADIX ** CHECKSUM_DIGITS).toString(RADIX).padStart(CHECKSUM_DIGITS, '0');
  }
}
