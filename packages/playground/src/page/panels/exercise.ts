import type { Job } from '../../jobs/jobs.js';
import { byId } from '../base/dom.js';
import { connectForm, showSettings } from '../base/form.js';
import type { App } from '../running/app.js';
import { Results } from '../running/results.js';
import { connectGuide } from './guide.js';
import { judge } from './rulings.js';
import { runTests, suiteOf } from './verdicts.js';

export function connectExercise(app: App): void {
  const { workspace } = app;
  const form = byId<HTMLFormElement>('exercise-form');
  const [results, detail] = [new Results(app, byId('verdicts')), new Results(app, byId('detail'))];

  function jobOf<Task extends 'check' | 'judge'>(task: Task): Job<Task> {
    const { files, exercise } = workspace.work;
    detail.clear();
    return { task, files, settings: { ...exercise, extraTests: app.content.assignment?.extraTests } };
  }

  connectGuide(app);
  workspace.watch(({ exercise }) => {
    showSettings(form, exercise);
    byId('check').textContent = `Run the ${suiteOf(app, exercise.handout).length} tests`;
  });
  connectForm(
    form,
    (settings) => workspace.changeExercise(settings),
    () => runTests(app, jobOf('check'), results, detail),
  );
  byId('judge').onclick = () => judge(app, jobOf('judge'), results);
}
