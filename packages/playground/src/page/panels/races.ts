import type { Explored, Job, Schedule } from '../../jobs/jobs.js';
import { button, element, fill, note, paragraph, type Child } from '../base/dom.js';
import { firstPanic, type Results } from '../running/results.js';

/** Searches a program's schedules. Each finding has a button that hands its schedule to `run`. */
export function searchForRaces(job: Job<'explore'>, results: Results, run: (schedule: Schedule) => void): void {
  function shown({ report, schedule }: { report: string; schedule: Schedule }): Child[] {
    const again = button('Run this schedule', () => run(schedule));
    const token = schedule.replay !== '' && element('code', {}, `--replay ${schedule.replay}`);
    return [results.withLinks(report), paragraph(again, ' ', token)];
  }

  function show({ summary, complete, findings }: Explored, headline: HTMLElement): Child[] {
    const [className, words] =
      findings.length > 0
        ? ['failed', 'Some schedules fail']
        : complete === false
          ? ['', 'The search is not complete']
          : ['passed', complete ? 'No schedule within the bound fails' : 'No failure was found'];
    headline.className = className;
    fill(headline, words);
    const panic = firstPanic(findings)?.panic;
    return [
      note(summary),
      panic && results.problem(panic, 'Kernel PANIC: '),
      ...findings.flatMap((finding) => [
        element('h3', {}, finding.headline),
        ...shown(finding),
        ...(finding.shortest ? shown(finding.shortest) : []),
      ]),
    ];
  }

  void results.run(job, { show });
}
