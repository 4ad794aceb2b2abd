import { readContent } from './base/content.js';
import { notify } from './base/notices.js';
import { connectTheme } from './base/theme.js';
import { Editor } from './editor/editor.js';
import { connectExamples } from './menus/examples.js';
import { connectFileBar } from './menus/file-bar.js';
import { connectHandIn } from './menus/hand-in.js';
import { connectNewFiles } from './menus/new-files.js';
import { connectOpening } from './menus/opening-files.js';
import { connectShare } from './menus/share.js';
import { connectExercise } from './panels/exercise.js';
import { connectManual } from './panels/manual.js';
import { connectProbe } from './panels/probe.js';
import { connectSimulate } from './panels/simulate.js';
import { connectViews, pressWaitingButton } from './panels/views.js';
import type { App } from './running/app.js';
import { Runner } from './running/runner.js';
import { Timelines } from './running/timeline.js';
import { openWorkspace } from './state/opening.js';

async function start(): Promise<void> {
  let timelines: Timelines | undefined = undefined;
  connectTheme(() => timelines?.followTheme());
  const content = readContent();
  if (content.assignment) document.title = content.assignment.title;
  const runner = new Runner(content.worker);
  const workspace = await openWorkspace(content);
  const editor = new Editor(workspace, content.members);
  // The files can be read and downloaded even if no worker starts.
  connectFileBar(workspace);
  connectViews(workspace);

  const greeting = await runner.greeting;
  timelines = new Timelines(greeting);
  const app: App = { content, workspace, editor, runner, greeting, timelines };
  for (const connect of [connectExercise, connectSimulate, connectManual]) connect(app);
  for (const connect of [connectExamples, connectNewFiles, connectHandIn, connectShare]) connect(app);
  connectOpening(app, connectProbe(app));
  document.body.classList.add('ready');
  pressWaitingButton(workspace);
}

start().catch(({ message }: Error) => notify('worker', message));
