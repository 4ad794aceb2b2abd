import { counted } from '@pintos-ts/workbench/counted';
import type { NamedText } from '@pintos-ts/workbench/sources';
import type { Probed } from '../../jobs/jobs.js';
import { button, byId, download, element, fill, folded, listing, note, paragraph, type Child } from '../base/dom.js';
import { connectForm, showSettings } from '../base/form.js';
import type { App } from '../running/app.js';
import { Results } from '../running/results.js';

const PASTED = 'the pasted text';

/** Judges a real kernel's log. Returns the function that takes logs from disk. */
export function connectProbe(app: App): (logs: readonly NamedText[]) => void {
  const { workspace, greeting } = app;
  const form = byId<HTMLFormElement>('probe-form');
  const field = byId<HTMLTextAreaElement>('probe-log');
  const results = new Results(app, byId('findings'));
  let source = PASTED;

  function judge(): void {
    const settings = { source, log: field.value, flags: workspace.work.exercise.handout ? '-handout' : '' };
    void results.run(
      { task: 'probe', files: [], settings },
      {
        cannotHang: true,
        takesOver: true,
        refusal: 'This log cannot be read',
        show: (answer, headline) => showFindings(app, settings.source, answer, headline),
      },
    );
  }

  fill(byId('probe-lines'), greeting.probe.lines.join('\n'));
  byId('probe-source').onclick = () => download('probe.c', greeting.probe.source);
  workspace.watch(({ exercise }) => showSettings(form, exercise));
  connectForm(form, (settings) => workspace.changeExercise(settings), judge);
  field.oninput = () => (source = PASTED);
  field.onpaste = (event) => {
    // A new log takes the place of the last. Mixed with it, it would seem damaged, or show bugs that are mended.
    event.preventDefault();
    take(PASTED, event.clipboardData?.getData('text') ?? '');
  };

  function take(name: string, log: string): void {
    [source, field.value] = [name, log];
    workspace.showView('probe');
    judge();
  }

  return (logs) => take(logs.map(({ name }) => name).join(' followed by '), logs.map(({ text }) => text).join('\n'));
}

function showFindings({ timelines }: App, source: string, answer: Probed, headline: HTMLElement): Child[] {
  const { passed, summary, findings } = answer;
  const count = counted(findings.length, 'finding');
  headline.className = passed ? 'passed' : findings.length > 0 ? 'failed' : '';
  fill(headline, passed ? 'No broken rule was found' : findings.length > 0 ? count : 'The kernel could not be judged');

  function exhibitsOf({ timeline, c }: { timeline: string; c: string }, name: string): HTMLElement {
    const save = button(`Download ${name}`, () => download(name, c));
    const made = folded(
      "Its timeline beside a right scheduler's",
      paragraph(save, ' It is a test that shows the bug.'),
    );
    made.addEventListener('toggle', () => made.append(timelines.frame(timeline)), { once: true });
    return made;
  }

  return [
    note(`Judged: ${source}.`),
    ...findings.flatMap(({ report, exhibits }, index) => {
      const [title, ...story] = report.split('\n');
      return [
        element('h3', {}, `Finding ${index + 1}: ${title}`),
        listing(story.join('\n').replace(/^\n/, '')),
        exhibits && exhibitsOf(exhibits, `finding-${index + 1}.c`),
      ];
    }),
    listing(summary),
  ];
}
