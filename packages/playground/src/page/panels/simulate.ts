import type { Job, Simulated } from '../../jobs/jobs.js';
import { byId, element, fill, note, type Child } from '../base/dom.js';
import { connectForm, showSettings } from '../base/form.js';
import type { App } from '../running/app.js';
import { firstPanic, Results } from '../running/results.js';
import { isRunnable } from '../state/workspace.js';
import { comparison } from './comparison.js';
import { log, metrics } from './one-run.js';
import { connectPromises } from './promises.js';
import { searchForRaces } from './races.js';
import { connectSchedulerList } from './scheduler-list.js';

export function connectSimulate(app: App): void {
  const { workspace, timelines } = app;
  const results = new Results(app, byId('outcomes'));
  const forms = ['simulate-form', 'more-form', 'program-form', 'races-form'].map((id) => byId<HTMLFormElement>(id));
  const inputs = byId('simulate-form').querySelector('select') as HTMLSelectElement;

  function jobOf<Task extends 'simulate' | 'explore'>(task: Task): Job<Task> {
    return { task, files: workspace.work.files, settings: workspace.work.simulation };
  }

  function simulate(): void {
    const job = jobOf('simulate');
    const { input, schedulers } = job.settings;
    const hasCode = job.files.some(({ name, kind }) => kind !== 'workload' && [input, ...schedulers].includes(name));
    void results.run(job, { cannotHang: !hasCode, show: (answer, headline) => showOutcomes(input, answer, headline) });
  }

  function showOutcomes(input: string, { outcomes, notes, timeline }: Simulated, headline: HTMLElement): Child[] {
    const only = outcomes.length === 1 ? outcomes[0] : undefined;
    const unfinished = outcomes.filter(({ outcome }) => outcome !== 'finished');
    const panic = firstPanic(unfinished)?.panic;
    headline.className = unfinished.length > 0 ? 'failed' : '';
    fill(headline, `${input} under ${only?.scheduler ?? `${outcomes.length} schedulers`}`);
    return [
      ...notes.map(note),
      panic && results.problem(panic, 'Kernel PANIC: '),
      ...unfinished.map(({ scheduler, report }) => results.withLinks(only ? report : `${scheduler}: ${report}`)),
      ...(only ? [...metrics(only), ...log(only)] : comparison(outcomes)),
      timelines.frame(timeline),
    ];
  }

  function search(): void {
    const job = jobOf('explore');
    searchForRaces(job, results, (schedule) => {
      workspace.changeSimulation({ ...job.settings, ...schedule });
      simulate();
    });
  }

  connectSchedulerList(app);
  connectPromises(app, results);
  for (const form of forms) {
    connectForm(form, (settings) => workspace.changeSimulation(settings), form.id === 'races-form' ? search : simulate);
  }
  inputs.oninput = () => workspace.open(inputs.value);

  let listed: string | undefined;
  workspace.watch(({ files, simulation }) => {
    const names = files.filter(isRunnable).map(({ name }) => name);
    if (listed !== names.join('/')) {
      listed = names.join('/');
      const none = names.length === 0 && element('option', { value: '' }, 'See Examples or New');
      fill(inputs, none, ...names.map((value) => element('option', { value }, value)));
    }
    for (const form of forms) showSettings(form, simulation);
    // These stay set from file to file, and may be folded out of sight.
    const inUse = [...new FormData(forms[1]).values()].filter((value) => value !== '').length;
    fill(byId('in-use'), inUse > 0 && `(${inUse} set)`);
    byId('races').hidden = workspace.named(simulation.input)?.kind !== 'program';
  });
}
