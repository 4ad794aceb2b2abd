import type { TestName } from '@pintos-ts/workbench/assignment';
import type { Inspection, Job, Standing, Verdict } from '../../jobs/jobs.js';
import { element, fill, folded, listing, note, paragraph, type Child } from '../base/dom.js';
import type { App } from '../running/app.js';
import { firstPanic, type Results } from '../running/results.js';
import { brokenRule } from './broken-rule.js';

const WORDS: Readonly<Record<Standing, string>> = {
  passed: 'passed',
  bundled: 'passed on a bundled scheduler',
  failed: 'failed',
  skipped: 'was not run',
};

export const suiteOf = ({ greeting, content }: App, isHandout: boolean): TestName[] => [
  ...greeting.tests.filter(({ isInHandout }) => isInHandout || !isHandout),
  ...(content.assignment?.testNames ?? []),
];

/** Runs the tests into `results`. Each verdict is a button that opens its test in `detail`. */
export function runTests(app: App, job: Job<'check'>, results: Results, detail: Results): void {
  const tests = suiteOf(app, job.settings.handout);
  const verdicts = new Map<string, Verdict>();
  const chips = new Map<string, HTMLButtonElement>();

  function inspect(test: string): void {
    for (const [name, chip] of chips) chip.ariaPressed = `${name === test}`;
    void detail.run(
      { ...job, task: 'inspect', settings: { ...job.settings, test } },
      { takesOver: true, show: (inspection, headline) => showInspection(app, test, inspection, headline, detail) },
    );
  }

  const rows = [...new Set(tests.map(({ group }) => group))].flatMap((group) => {
    const members = tests.flatMap(({ name, group: own }) => {
      if (own !== group) return [];
      const label = name.replace(`${group}-`, '');
      chips.set(name, element('button', { disabled: true, ariaLabel: name, onclick: () => inspect(name) }, label));
      return chips.get(name);
    });
    return [element('b', {}, group), element('div', {}, ...members)];
  });
  const grid = element('div', { className: 'verdicts' }, ...rows);

  void results.run(job, {
    meanwhile: () => grid,
    onVerdict(verdict) {
      const { test, standing } = verdict;
      const marks = {
        className: standing,
        disabled: false,
        ariaLabel: `${test} ${WORDS[standing]}`,
        title: WORDS[standing],
      };
      Object.assign(chips.get(test) ?? {}, marks);
      verdicts.set(test, verdict);
    },
    show({ percent, bundledPercent, notes }, headline) {
      const those = (wanted: Standing): Verdict[] =>
        [...verdicts.values()].filter(({ standing }) => standing === wanted);
      const [own, bundled] = [those('passed').length, those('bundled').length];
      const panicked = firstPanic(those('failed'));
      const count = `${own + bundled} of ${tests.length} tests pass`;
      headline.className = own === tests.length ? 'passed' : '';
      fill(
        headline,
        bundled > 0 ? `${count}, but ${own > 0 ? bundled : 'all'} on bundled code` : count,
        element('small', {}, `Grade: ${percent.toFixed(1)}%`),
      );
      const uncounted = `Bundled schedulers earned ${bundledPercent.toFixed(1)}%, which your grade leaves out.`;
      return [
        element('progress', { max: tests.length, value: own, ariaHidden: 'true' }),
        bundled > 0 && element('p', { className: 'warning' }, uncounted),
        panicked?.panic && results.problem(panicked.panic, `Kernel PANIC in ${panicked.test}: `),
        grid,
        ...[...notes, 'Choose a test to see its run.'].map(note),
      ];
    },
  });
}

function showInspection(
  app: App,
  test: string,
  inspection: Inspection,
  headline: HTMLElement,
  detail: Results,
): Child[] {
  const { about, standing, whose, rule, fault, output, timeline, panic } = inspection;
  headline.className = standing;
  fill(headline, `${test} ${fault ? 'fails' : 'passes'}`);
  const isDiff = /^[-+] /m.test(fault);
  const lines = fault.split('\n').map((line) => {
    const className = (isDiff && { '-': 'right', '+': 'wrong' }[line.charAt(0)]) || '';
    return element('span', { className }, `${line}\n`);
  });
  return [
    paragraph(`${about} ${whose}`),
    panic && detail.problem(panic, 'Kernel PANIC: '),
    typeof rule === 'object' ? brokenRule(rule) : rule && note(rule),
    fault !== '' && listing(...lines),
    folded('The whole console', listing(output)),
    app.timelines.frame(timeline),
  ];
}
