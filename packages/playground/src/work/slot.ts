import type { Assignment } from '@pintos-ts/workbench/assignment';
import { readWork, VERSION, type Unreadable, type Work } from './work.js';

const KEY = 'pintos-ts.playground';

export type Store = Pick<Storage, 'getItem' | 'setItem' | 'removeItem'>;

/** What tells one assignment from another. New instructions or tests leave it the same assignment. */
type Identity = Pick<Assignment, 'title' | 'folder' | 'starters'>;

const keyOfTitle = ({ title }: Identity): string => `${KEY}.assignment.${digest(title)}.`;

// In Chromium all pages on disk have one store, and so do all pages of one host.
const keyOf = (assignment: Identity | undefined): string =>
  assignment ? keyOfTitle(assignment) + digest(JSON.stringify([assignment.folder, assignment.starters])) : KEY;

/** The work that was saved for other assignments of this title: most likely this one, before its starters were mended. */
export function workOnNamesakes(store: () => Store, assignment: Identity): Work[] {
  try {
    const prefix = keyOfTitle(assignment);
    return Object.keys(store())
      .filter((key) => key.startsWith(prefix) && !key.includes('.', prefix.length) && key !== keyOf(assignment))
      .flatMap((key) => Object.assign(new Slot(store), { key }).load() ?? []);
  } catch {
    return [];
  }
}

/** One place in the browser's storage: that of the user's own work, or of their changes to one link. */
export class Slot {
  key: string;
  /** What was found here and could not be read. It is left as it is, and new work goes beside it. */
  unreadable: { readonly reason: string; readonly text: string } | undefined;

  /** `store` may throw, as `localStorage` does where it is turned off. */
  constructor(
    private readonly store: () => Store,
    fragment?: string,
    assignment?: Identity,
  ) {
    this.key = keyOf(assignment) + (fragment === undefined ? '' : `.link.${digest(fragment)}`);
  }

  load(): Work | undefined {
    for (;;) {
      const text = this.attempt((store) => store.getItem(this.key));
      if (typeof text !== 'string') return undefined;
      try {
        return readWork(text);
      } catch (error) {
        this.unreadable ??= { reason: (error as Unreadable).message, text };
        this.key += `.v${VERSION}`;
      }
    }
  }

  /** Returns whether the browser took it. */
  save(work: Work): boolean {
    return this.attempt((store) => (store.setItem(this.key, JSON.stringify(work)), true)) ?? false;
  }

  clear(): void {
    this.attempt((store) => store.removeItem(this.key));
  }

  private attempt<T>(action: (store: Store) => T): T | undefined {
    try {
      return action(this.store());
    } catch {
      return undefined;
    }
  }
}

/** FNV-1a, in 64 bits. `crypto.subtle` is missing from pages that are served without TLS. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}
