import type { Assignment } from '@pintos-ts/workbench/assignment';
import type { NamedText } from '@pintos-ts/workbench/sources';
import { byId } from './dom.js';

/** Its task and its answer are in Markdown. */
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

/** A field or method of one of the contract's types. Each `type` is a key of `Members`, a list of one, or empty. */
export interface Member {
  readonly name: string;
  readonly signature: string;
  readonly doc: string;
  /** Of its value, or of what it returns. */
  readonly type: string;
  readonly parameters?: readonly { readonly name: string; readonly type: string }[];
}

/** By the name of their type. */
export type Members = Readonly<Record<string, readonly Member[]>>;

/** What the build takes from the repository. A page has the guide or an assignment. */
export interface Content {
  readonly worker: string;
  readonly starters: readonly NamedText[];
  readonly guide?: { readonly opening: string; readonly steps: readonly Step[] };
  readonly assignment?: Assignment;
  readonly examples: readonly Example[];
  readonly manual: readonly { readonly name: string; readonly title: string; readonly markdown: string }[];
  readonly members: Members;
}

export function readContent(): Content {
  const content = JSON.parse(byId('content').textContent) as Content;
  const assignment = JSON.parse(byId('assignment').textContent) as Assignment | null;
  return assignment ? { ...content, assignment, starters: assignment.starters } : content;
}
