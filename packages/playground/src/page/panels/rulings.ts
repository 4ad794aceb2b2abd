import type { Job, Ruling } from '../../jobs/jobs.js';
import { freeName } from '../../work/files.js';
import { newWork } from '../../work/work.js';
import { button, element, fill, folded, listing, note, paragraph, type Child } from '../base/dom.js';
import type { App } from '../running/app.js';
import type { Results } from '../running/results.js';
import { addFiles } from '../state/adding.js';
import { brokenRule } from './broken-rule.js';

/** Judges each scheduler by rules or promises. A breach comes with its shrunk workload, and that run's timeline. */
export function judge({ workspace, content, timelines }: App, job: Job<'judge' | 'promise'>, results: Results): void {
  async function keep({ scheduler, file, flags, cpus = 1, frequency }: Ruling, text: string): Promise<void> {
    const name = freeName(workspace.work.files, `${scheduler.slice(0, 60)}-failure.json`);
    if (!(await addFiles(workspace, content, [{ name, kind: 'workload', text }]))) return;
    workspace.changeSimulation({
      ...newWork(job.files).simulation,
      input: name,
      schedulers: [file],
      flags: flags.join(' '),
      cpus: String(cpus),
      frequency: String(frequency ?? ''),
      promises: workspace.work.simulation.promises,
    });
  }

  function breachOf(ruling: Ruling): Child[] {
    const { file, breach, panic } = ruling;
    if (!breach) return [];
    const add = button('Add it to my files', () => void keep(ruling, breach.workload));
    return [
      element('h3', {}, file),
      panic && results.problem(panic, 'Kernel PANIC: '),
      typeof breach.rule === 'string' ? results.withLinks(breach.rule) : brokenRule(breach.rule),
      folded('The smallest workload found that shows it', listing(breach.workload), paragraph(add)),
      timelines.frame(breach.timeline),
    ];
  }

  void results.run(job, {
    takesOver: true,
    show(rulings, headline) {
      const isBroken = rulings.some(({ breach }) => breach);
      headline.className = isBroken ? 'failed' : 'passed';
      const noun = job.task === 'promise' ? 'promise' : 'rule';
      const isContract = rulings.every(({ breach }) => typeof breach?.rule !== 'object');
      const broken = isContract ? 'The contract' : `A ${noun}`;
      fill(headline, isBroken ? `${broken} is broken` : `No broken ${noun} was found`);
      const summaries = rulings.flatMap(({ file, summary, notes, breach }) => [
        element('p', { className: `ruling ${breach ? 'failed' : 'passed'}` }, element('b', {}, file), ` ${summary}.`),
        ...notes.map(note),
      ]);
      return [...summaries, ...rulings.flatMap(breachOf)];
    },
  });
}
