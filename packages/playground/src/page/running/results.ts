import type { Job, Message, Problem, Tasks, Verdict } from '../../jobs/jobs.js';
import { sourceUrl } from '../../jobs/source-url.js';
import type { WorkFile } from '../../work/work.js';
import { button, element, fill, listing, type Child } from '../base/dom.js';
import type { App } from './app.js';
import { PATIENCE_SECONDS, type Ending } from './runner.js';

export interface Presenter<Answer> {
  /** What stands there while the job runs, and stays if it is stopped. */
  readonly meanwhile?: () => Child;
  readonly onVerdict?: (verdict: Verdict) => void;
  /** Fills in the headline, and returns what follows it. */
  readonly show: (answer: Answer, headline: HTMLElement) => Child[];
  /** Whether the answer moves to the top of the panel, and takes the focus if a button had it. */
  readonly takesOver?: boolean;
  /** For a job with none of the user's code in it. */
  readonly cannotHang?: boolean;
  /** The headline if the job's input is refused. */
  readonly refusal?: string;
}

/** The one whose panic gets the banner: the first that has a line of the user's to blame, or else the first. */
export const firstPanic = <Run extends { readonly panic?: Problem }>(runs: readonly Run[]): Run | undefined =>
  runs.find(({ panic }) => panic?.place) ?? runs.find(({ panic }) => panic);

/** A part of the page that shows a job: as it runs, and then its answer or why there is none. */
export class Results {
  private readonly home: HTMLElement;
  private files: readonly WorkFile[] = [];

  constructor(
    private readonly app: App,
    home: HTMLElement,
  ) {
    this.home = Object.assign(home, { className: 'results' });
    app.workspace.watch(() => home.classList.toggle('stale', this.isStale));
  }

  clear(): void {
    this.files = [];
    fill(this.home);
  }

  async run<Task extends keyof Tasks>(job: Job<Task>, presenter: Presenter<Tasks[Task]['answer']>): Promise<void> {
    const { runner, editor } = this.app;
    const status = element('span', {}, 'Starting…');
    const stop = button('Stop', () => runner.stop());
    const headline = element('h2', { role: 'status', ariaBusy: 'true', tabIndex: -1 }, status, stop);
    const [body, printed] = [element('div', {}, presenter.meanwhile?.()), listing()];
    const logged = element('section', { hidden: true }, element('h3', {}, 'console.log'), printed);
    const warnings = element('div', {});
    fill(this.home, headline, warnings, body, logged);
    this.files = job.files;
    this.home.classList.toggle('stale', this.isStale);
    editor.unmark();

    let activity = 'starting';
    const ending = await runner.run(job, presenter.cannotHang ?? false, (message: Message) => {
      if (message.type === 'verdict') presenter.onVerdict?.(message.verdict);
      else if (message.type === 'doing') fill(status, `Now ${(activity = message.activity)}…`);
      else if (message.type === 'warning') warnings.append(this.pointTo(message.slip, 'warning', 'Warning: '));
      else if (message.type === 'printed') {
        logged.hidden = false;
        printed.append(`${message.line}\n`);
      }
    });
    if (!headline.isConnected) return;

    const hadFocus = document.activeElement === stop;
    fill(headline);
    if (ending.type === 'done') fill(body, ...presenter.show(ending.answer as Tasks[Task]['answer'], headline));
    else {
      if (ending.type === 'failed') fill(body);
      const again = (): void => void this.run(job, { ...presenter, cannotHang: true });
      body.prepend(...this.excuse(ending, activity, headline, again, presenter.refusal));
    }
    headline.ariaBusy = 'false';
    if (hadFocus || (presenter.takesOver && document.activeElement?.matches('button'))) headline.focus();
    // A timeline is taller than the panel. It must not push the form out of sight.
    const inSight = presenter.takesOver || !this.home.querySelector('iframe') ? this.home : headline;
    inSight.scrollIntoView({ block: presenter.takesOver ? 'start' : 'nearest' });
  }

  /** Tells of a problem, and marks its line unless the user has gone on editing. */
  problem(problem: Problem, lead = ''): HTMLElement {
    if (this.files.some(({ name }) => name === problem.place?.file) && !this.isStale) this.app.editor.mark(problem);
    return this.pointTo(problem, 'problem', lead);
  }

  /** A report in which each of the user's lines is a link to it. */
  withLinks(report: string): HTMLElement {
    const parts = report.split(/(\.\/[^\s/:]+:\d+:\d+)/).map((part) => {
      const [, url, line] = /^\.\/([^\s/:]+):(\d+):\d+$/.exec(part) ?? [];
      const file = this.files.find(({ name }) => sourceUrl(name) === `./${url}`)?.name;
      if (file === undefined) return part;
      const problem = { message: 'The report names this line.', place: { file, line: Number(line) } };
      return button(`${file}:${line}`, () => this.app.editor.goTo(problem), 'link');
    });
    return listing(...parts);
  }

  private pointTo(problem: Problem, className: string, lead: string): HTMLElement {
    const { place, message } = problem;
    const file = this.files.find(({ name }) => name === place?.file);
    const link = file && button(`${file.name}, line ${place?.line}`, () => this.app.editor.goTo(problem), 'link');
    return element('p', { className }, link, link && ': ', lead, message);
  }

  private excuse(
    ending: Ending,
    activity: string,
    headline: HTMLElement,
    again: () => void,
    refusal = 'This cannot run',
  ): Node[] {
    headline.className = ending.type === 'stopped' ? '' : 'failed';
    fill(headline, ending.type === 'failed' ? refusal : `Stopped while ${activity}`);
    if (ending.type === 'failed') return [this.problem(ending.problem)];
    if (ending.type !== 'hung') return [];
    const advice = `Nothing moved for ${PATIENCE_SECONDS} seconds, which usually means an endless loop. A scheduler's methods must return, and a thread that waits in a loop must call the kernel with yield*. `;
    return [element('p', { className: 'problem' }, advice, button('Run it again with no limit', again, 'link'))];
  }

  private get isStale(): boolean {
    return this.files.some(({ name, kind, text }) => {
      const now = this.app.workspace.named(name);
      return now?.text !== text || now.kind !== kind;
    });
  }
}
