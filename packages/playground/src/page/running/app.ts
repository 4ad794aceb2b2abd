import type { Greeting } from '../../jobs/jobs.js';
import type { Content } from '../base/content.js';
import type { Editor } from '../editor/editor.js';
import type { Workspace } from '../state/workspace.js';
import type { Runner } from './runner.js';
import type { Timelines } from './timeline.js';

/** What every panel works with. */
export interface App {
  readonly content: Content;
  readonly workspace: Workspace;
  readonly editor: Editor;
  readonly runner: Runner;
  readonly greeting: Greeting;
  readonly timelines: Timelines;
}
