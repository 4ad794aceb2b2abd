import { readContent } from './base/content.js';
import { notify } from './base/notices.js';
import { connectTheme } from './base/theme.js';
import { Editor } from './editor/editor.js';
import { connectExamples } from './menus/examples.js';
import { connectFileBar } from './menus/file-bar.js';
import { connectNewFiles } from './menus/new-files.js';
import { connectOpening } from './menus/opening-files.js';
import { connectShare } from './menus/share.js';
import { connectViews } from './panels/views.js';
import type { App } from './running/app.js';
import { Runner } from './running/runner.js';
import { Timelines } from './running/timeline.js';
import { openWorkspace } from './state/opening.js';

async function start(): Promise<void> {
  let timelines: Timelines | undefined = undefined;
  connectTheme(() => timelines?.followTheme());
  const content = readContent();
  const runner = new Runner(content.worker);
  const workspace = await openWorkspace(content);
  const editor = new Editor(workspace);
  // The files can be read and downloaded even if no worker starts.
  connectFileBar(workspace);

  const greeting = await runner.greeting;
  timelines = new Timelines(greeting);
  const app: App = { content, workspace, editor, runner, greeting, timelines };
  for (const connect of [connectViews, connectExamples, connectNewFiles, connectOpening, connectShare]) connect(app);
  document.body.classList.add('ready');
}

start().catch(({ message }: Error) => notify('worker', message));
