import type { NamedText } from '../../work/files.js';
import { byId } from './dom.js';

export interface Step {
  readonly title: string;
  readonly task: string;
  readonly answer: string;
  /** The schedulers as they are after this step, and the names of those that it changes. */
  readonly files: readonly NamedText[];
  readonly changed: readonly string[];
}

export interface Example {
  readonly group: string;
  /** The example, and then what it imports. */
  readonly files: readonly [NamedText, ...NamedText[]];
  /** What follows its name in the command that examples/README.md suggests. */
  readonly words: readonly string[];
}

/** What the build takes from the repository. Its HTML is the only text that the page shows as markup. */
export interface Content {
  readonly worker: string;
  readonly starters: readonly NamedText[];
  readonly guide: { readonly opening: string; readonly steps: readonly Step[] };
  readonly examples: readonly Example[];
  readonly manual: readonly { readonly name: string; readonly title: string; readonly html: string }[];
}

export const readContent = (): Content => JSON.parse(byId('content').textContent) as Content;
