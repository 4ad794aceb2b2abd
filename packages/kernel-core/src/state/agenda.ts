import { MAX_CPUS } from '../types/constants.js';

/** CPUs in the order of a time within one tick. For so few, a sorted array of plain numbers is quicker than a heap. */
export class Agenda {
  /** Each holds a time and a CPU's number. The soonest is last. */
  private readonly entries: number[] = [];

  /** The soonest time, or `Infinity`. */
  get firstTime(): number {
    const { entries } = this;
    return entries.length > 0 ? Math.floor((entries[entries.length - 1] as number) / MAX_CPUS) : Infinity;
  }

  get firstCpu(): number {
    return ((this.entries[this.entries.length - 1] as number) - entryOf(this.firstTime, 0)) | 0;
  }

  add(time: number, cpu: number): void {
    const { entries } = this;
    const entry = entryOf(time, cpu);
    let place = entries.push(entry) - 1;
    for (; place > 0 && (entries[place - 1] as number) < entry; place--) entries[place] = entries[place - 1] as number;
    entries[place] = entry;
  }

  remove(time: number, cpu: number): void {
    const { entries } = this;
    const entry = entryOf(time, cpu);
    if (entries[entries.length - 1] === entry) entries.pop();
    else entries.splice(entries.indexOf(entry), 1);
  }
}

const entryOf = (time: number, cpu: number): number => time * MAX_CPUS + cpu;
