import { choosesScheduler } from '@pintos-ts/workbench/flags';
import { withKinds } from '../../work/files.js';
import { newWork, type Simulation } from '../../work/work.js';
import type { Example } from '../base/content.js';
import { button, byId, element, fill } from '../base/dom.js';
import type { App } from '../running/app.js';
import { addFiles } from '../state/adding.js';

export function connectExamples({ workspace, content, greeting }: App): void {
  const menu = byId('examples');

  async function open({ files: texts, words }: Example): Promise<void> {
    menu.hidePopover();
    const files = withKinds(texts);
    if (!(await addFiles(workspace, content, files))) return;
    const { name, kind } = workspace.file;
    if (kind === 'scheduler') {
      workspace.changeSimulation({ schedulers: [...new Set([...workspace.work.simulation.schedulers, name])] });
    } else {
      const bundled = greeting.schedulers.map((scheduler) => scheduler.name);
      const fresh = newWork(files).simulation;
      // An assignment's page has only the student's own schedulers.
      const { schedulers } = bundled.length > 0 ? fresh : workspace.work.simulation;
      const { promises } = workspace.work.simulation;
      workspace.changeSimulation({ ...fresh, schedulers, promises, ...suggestedBy(words, bundled), input: name });
    }
  }

  // An example that is alone in its folder needs no heading of its own.
  const isAlone = ({ group }: Example): boolean => content.examples.filter((each) => each.group === group).length === 1;
  const headingOf = (example: Example): string => (isAlone(example) ? 'others' : example.group);
  const headings = new Set(content.examples.toSorted((a, b) => Number(isAlone(a)) - Number(isAlone(b))).map(headingOf));
  const sections = [...headings].map((heading) => {
    const members = content.examples.filter((example) => headingOf(example) === heading);
    const buttons = members.map((example) => button(example.files[0].name, () => void open(example)));
    return element('section', {}, element('h3', {}, heading), ...buttons);
  });
  fill(menu, ...sections);
}

const OPTIONS = {
  '--cpus': 'cpus',
  '--switch-cost': 'switchCost',
  '--migration-cost': 'migrationCost',
  '--frequency': 'frequency',
  '--until': 'until',
};

/** The settings that the words of a command line ask for. */
function suggestedBy(words: readonly string[], bundled: readonly string[]): Partial<Simulation> {
  const schedulers = words
    .map((word) => word.replace(/^-(sched=|(?=mlfqs$))/, ''))
    .filter((word) => bundled.includes(word));
  const options = Object.entries(OPTIONS).flatMap(([option, setting]) =>
    words.includes(option) ? [[setting, words[words.indexOf(option) + 1]]] : [],
  );
  return {
    ...(schedulers.length > 0 && { schedulers }),
    flags: words.filter((word) => /^-[^-]/.test(word) && !choosesScheduler(word)).join(' '),
    lowerIsHigher: words.includes('--lower-is-higher'),
    ...(Object.fromEntries(options) as Partial<Simulation>),
  };
}
