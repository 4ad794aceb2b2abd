import type { Slot } from '../../work/slot.js';
import type { Simulation, Work, WorkFile } from '../../work/work.js';
import { byId } from '../base/dom.js';
import { notify, withdraw } from '../base/notices.js';

export const isRunnable = ({ kind }: WorkFile): boolean => kind === 'workload' || kind === 'program';

export type View = Work['view'] | 'probe';

/** The work in hand. Every change is saved at once, so that no crash can come between the two. */
export class Workspace {
  work: Work;
  private readonly watchers: ((work: Work) => void)[] = [];
  private isSaved = true;

  constructor(
    work: Work,
    private readonly slot: Slot,
  ) {
    this.work = settled(work);
    // Two tabs share one slot. Each takes the other's files, or it would later save its old ones over them.
    addEventListener('storage', ({ key }) => {
      const files = key === slot.key && this.isSaved && slot.load()?.files;
      if (files) this.show({ ...this.work, files });
    });
    addEventListener('beforeunload', (event) => this.isSaved || event.preventDefault());
  }

  /** The one in the editor. */
  get file(): WorkFile {
    return this.named(this.work.open) as WorkFile;
  }

  get view(): View {
    return this.work.showsProbe ? 'probe' : this.work.view;
  }

  showView(view: View): void {
    this.change(view === 'probe' ? { showsProbe: true } : { view, showsProbe: undefined });
  }

  named(name: string): WorkFile | undefined {
    return this.work.files.find((file) => file.name === name);
  }

  /** Calls it now, and after every change. */
  watch(watcher: (work: Work) => void): void {
    this.watchers.push(watcher);
    watcher(this.work);
  }

  change(changes: Partial<Work>): void {
    const work = settled({ ...this.work, ...changes });
    const wasSaved = this.isSaved;
    this.isSaved = this.slot.save(work);
    byId('saving').hidden = !this.isSaved;
    if (this.isSaved) withdraw('unsaved');
    else if (wasSaved) {
      notify('unsaved', 'This browser is not keeping your work: its storage is full or off. Download your files.');
    }
    this.show(work);
  }

  changeFile(name: string, changes: Partial<WorkFile>): void {
    const { files, open, simulation } = this.work;
    const follow = (each: string): string => (each === name ? (changes.name ?? name) : each);
    this.change({
      files: files.map((file) => (file.name === name ? { ...file, ...changes } : file)),
      open: follow(open),
      simulation: { ...simulation, input: follow(simulation.input), schedulers: simulation.schedulers.map(follow) },
    });
  }

  changeExercise(changes: Partial<Work['exercise']>): void {
    this.change({ exercise: { ...this.work.exercise, ...changes } });
  }

  changeSimulation(changes: Partial<Simulation>): void {
    this.change({ simulation: { ...this.work.simulation, ...changes } });
  }

  /** Puts a file in the editor. One that can be run becomes what Simulate runs. */
  open(name: string): void {
    const file = this.named(name);
    const { input, replay } = this.work.simulation;
    // A token fits only its own program.
    const simulation = { ...this.work.simulation, input: name, replay: name === input ? replay : '' };
    if (!file || !isRunnable(file)) return this.change({ open: name });
    this.change({ open: name, simulation });
    this.showView('simulate');
  }

  private show(work: Work): void {
    this.work = settled(work);
    for (const watcher of this.watchers) watcher(this.work);
  }
}

/** A name that no file has any more gives way to the first that suits. */
function settled(work: Work): Work {
  const { files, open, simulation } = work;
  const among = (candidates: readonly WorkFile[], name: string): string =>
    (candidates.find((file) => file.name === name) ?? candidates[0])?.name ?? '';
  const input = among(files.filter(isRunnable), simulation.input);
  return { ...work, open: among(files, open), simulation: { ...simulation, input } };
}
