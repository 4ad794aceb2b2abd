import type { Explored, Job, Simulated } from '../../jobs/jobs.js';
import { button, byId, element, fill, listing, note, type Child } from '../base/dom.js';
import { connectForm, showSettings } from '../base/form.js';
import type { App } from '../running/app.js';
import { firstPanic, Results } from '../running/results.js';
import { isRunnable } from '../state/workspace.js';
import { comparison } from './comparison.js';
import { log, metrics } from './one-run.js';
import { connectSchedulerList } from './scheduler-list.js';

export function connectSimulate(app: App): void {
  const { workspace, timelines } = app;
  const results = new Results(app, byId('outcomes'));
  const forms = [byId<HTMLFormElement>('simulate-form'), byId<HTMLFormElement>('more-form')];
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
      ...unfinished.map(({ scheduler, report }) => listing(only ? report : `${scheduler}: ${report}`)),
      ...(only ? [...metrics(only), ...log(only)] : comparison(outcomes)),
      timelines.frame(timeline),
    ];
  }

  function showFindings({ settings }: Job<'explore'>, { summary, findings }: Explored, headline: HTMLElement): Child[] {
    headline.className = findings.length > 0 ? 'failed' : 'passed';
    fill(headline, findings.length > 0 ? 'Some schedules fail' : 'No failure was found');
    const replay = (flags: readonly string[]): void => {
      workspace.changeSimulation({ ...settings, flags: flags.join(' ') });
      simulate();
    };
    const panic = firstPanic(findings)?.panic;
    return [
      note(summary),
      panic && results.problem(panic, 'Kernel PANIC: '),
      ...findings.flatMap(({ headline, report, flags }) => [
        element('h3', {}, headline),
        listing(report),
        element(
          'p',
          {},
          button('Run this schedule', () => replay(flags)),
        ),
      ]),
    ];
  }

  connectSchedulerList(app);
  for (const form of forms) connectForm(form, (settings) => workspace.changeSimulation(settings), simulate);
  inputs.oninput = () => workspace.open(inputs.value);
  byId('explore').onclick = () => {
    const job = jobOf('explore');
    void results.run(job, { show: (answer, headline) => showFindings(job, answer, headline) });
  };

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
