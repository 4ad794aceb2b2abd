import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import {
  INHERITS,
  Ledger,
  middleOf,
  ORDERS,
  readingsOf,
  TICKS_PER_RECOMPUTATION,
  type Bounds,
  type Census,
} from '@pintos-ts/testkit/internal';
import type { Entry, Run } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import { hullOf, type Epoch } from './epochs.js';
import { isWrongPriority, type Circumstance, type Fault } from './fault.js';
import type { Logged, Moment, Tick } from './moments.js';
import { rangeText } from './words.js';

// Rules 8 to 11. As in testkit, a ledger is kept for each permitted reading of the rules, and a figure is wrong only
// if it fits none.

/** What has happened to a thread since its last entry. */
interface Interval {
  /** Absent until it has logged one. */
  last: Entry | undefined;
  ran: boolean;
  sawSecond: boolean;
  /** Why its priority was worked out last, if it was. */
  due: 'create' | 'set-nice' | 'running' | 'off the CPU' | undefined;
  readonly locks: Set<number>;
}

const UNKNOWN: Bounds = { low: -1e6, high: 1e6, usual: 0 };
/** A figure from which 32 bits may not suffice. */
const LARGE = 10_000;
const around = (figure: number): Bounds => ({ low: (figure - 1) / 100, high: (figure + 1) / 100, usual: figure / 100 });
const hundredfold = (bounds: Bounds): number => Math.round(100 * middleOf(bounds));

/** Bounds are wide when the log leaves open how many threads were ready, and their middle may then be far from right. */
function figureText(bounds: Bounds): string {
  const [low, high] = [Math.floor(100 * bounds.low), Math.ceil(100 * bounds.high)];
  return high - low <= 2 + Math.abs(high) / 100 ? `About ${hundredfold(bounds)}` : `From ${low} to ${high}`;
}

function censusText({ runnable, waking, doubtful = 0 }: Census): string {
  const sleepers = ' Sleepers that woke on that very tick may count too, but either at every second or at none.';
  return `Running or ready at the last whole second: ${rangeText([runnable, runnable + doubtful])}.${waking > 0 ? sleepers : ''}`;
}

export class Accountant {
  readonly faults: Fault[] = [];
  readonly tested = new Set<number>();
  private ledgers = readingsOf(INHERITS, ORDERS).map((reading) => new Ledger<number>(reading));
  private readonly intervals = new Map<number, Interval>();
  /** The latest whole second, until load_avg has been read after it. */
  private census: Census | undefined;
  private loadAvg = 0;

  constructor({ entries: [first], isFresh }: Run) {
    if (!first) return;
    const isBlank = isFresh && first.loadAvg === 0 && first.recentCpu === 0;
    this.open(0, undefined);
    this.intervalOf(0).due = undefined;
    this.loadAvg = first.loadAvg;
    for (const ledger of isBlank ? [] : this.ledgers) {
      const [load, recent] = [around(first.loadAvg), around(first.recentCpu)];
      ledger.load = { ...load, low: Math.max(0, load.low), high: Math.max(0, load.high) };
      Object.assign(ledger.accountOf(0), { recent, basis: recent });
    }
  }

  /** Judges one moment, and tells the epochs after it what the formula allows. */
  follow(moment: Moment, census: Census | undefined, epochs: readonly Epoch[]): void {
    if (moment.kind === 'tick') this.tick(moment, census);
    else this.read(moment);
    for (const thread of this.intervals.keys()) {
      const epoch = epochs[thread] as Epoch;
      epoch.formula ??= hullOf(this.ledgers.flatMap((ledger) => ledger.prioritiesOf(thread)));
    }
  }

  private get usual(): Ledger<number> {
    return this.ledgers[0] as Ledger<number>;
  }

  private intervalOf(thread: number): Interval {
    return this.intervals.get(thread) as Interval;
  }

  private hasFault(symptom: Fault['symptom']): boolean {
    return this.faults.some((fault) => fault.symptom === symptom);
  }

  /** recent_cpu is worked out from the other two. */
  private get hasLostRecent(): boolean {
    return this.hasFault('recent_cpu') || this.hasFault('load_avg') || this.hasFault('nice');
  }

  private keep(fits: (ledger: Ledger<number>) => boolean): boolean {
    const left = this.ledgers.filter(fits);
    if (left.length > 0) this.ledgers = left;
    return left.length > 0;
  }

  private open(thread: number, creator: number | undefined): void {
    this.intervals.set(thread, { last: undefined, ran: false, sawSecond: false, due: 'create', locks: new Set() });
    for (const ledger of this.ledgers) ledger.open(thread, creator, undefined);
  }

  private tick({ tick, running }: Tick, second: Census | undefined): void {
    const isFourth = tick % TICKS_PER_RECOMPUTATION === 0;
    for (const ledger of this.ledgers) ledger.tick({ running, isFourth, second });
    this.census = second ?? this.census;
    for (const [thread, interval] of this.intervals) {
      interval.ran ||= thread === running;
      interval.sawSecond ||= second !== undefined;
      if (isFourth) interval.due = thread === running ? 'running' : 'off the CPU';
      if (!second || interval.last) continue;
      // Its creator may have given way first, so that it comes into being only after this second.
      for (const account of this.ledgers.map((ledger) => ledger.accountOf(thread))) {
        const { basis, recent } = account;
        account.basis = { ...basis, low: Math.min(basis.low, recent.low), high: Math.max(basis.high, recent.high) };
      }
    }
  }

  private read({ entry, index }: Logged): void {
    const { thread, step } = entry;
    const interval = this.intervalOf(thread);
    // Once a figure has been wrong, nothing more is built on it: it may be the getter that lies, or the sums.
    const checks = [this.checkNice, this.checkLoad, this.checkRecent, this.checkPriority];
    for (const check of checks) {
      const fault = check.call(this, entry, interval);
      if (fault) this.faults.push({ ...fault, thread, entry: index });
      if (this.hasLostRecent) this.forgetRecent();
    }
    Object.assign(interval, { last: entry, ran: false, sawSecond: false, due: undefined });
    if (step.call === 'create') this.open(step.arg, thread);
    if (step.call === 'acquire' || step.call === 'try') interval.locks.add(step.arg);
    if (step.call === 'release') interval.locks.delete(step.arg);
    if (step.call !== 'nice') return;
    interval.due = 'set-nice';
    for (const account of this.ledgers.map((ledger) => ledger.accountOf(thread))) {
      // To set the nice that it has is no change, so the priority may be left alone.
      const { recent, basis } = account;
      const either = { ...recent, low: Math.min(basis.low, recent.low), high: Math.max(basis.high, recent.high) };
      Object.assign(account, { nice: step.arg, basis: account.nice === step.arg ? either : recent });
    }
  }

  private forgetRecent(): void {
    for (const { accounts } of this.ledgers) {
      for (const account of accounts.values()) Object.assign(account, { recent: UNKNOWN, basis: UNKNOWN });
    }
  }

  private checkNice({ thread, nice }: Entry, { last }: Interval): Omit<Fault, 'entry'> | undefined {
    if (this.hasFault('nice') || this.keep((ledger) => ledger.accountOf(thread).nice === nice)) return undefined;
    const allowed = [...new Set(this.ledgers.map((ledger) => ledger.accountOf(thread).nice))].join(' or ');
    const why = last
      ? 'only thread_set_nice() changes it'
      : "new threads all start with 0, or all with their creator's";
    const seen = `thread_get_nice() returned ${nice} to ${nameOf(thread)}.`;
    return { rule: 10, symptom: 'nice', circumstances: [], seen, required: `${allowed}, because ${why}.` };
  }

  private checkLoad({ loadAvg }: Entry): Omit<Fault, 'entry'> | undefined {
    const [before, census] = [this.loadAvg, this.census];
    [this.loadAvg, this.census] = [loadAvg, undefined];
    if (census) this.tested.add(8);
    if (this.hasFault('load_avg')) return undefined;
    if (census ? this.keep((ledger) => ledger.admitsLoad(loadAvg)) : loadAvg === before) return undefined;
    const required = census
      ? `${figureText(this.usual.load)}. It read ${before} before. ${censusText(census)}`
      : `Still ${before}, because no second has ended since it was last read.`;
    for (const ledger of this.ledgers) ledger.load = { ...UNKNOWN, low: 0 };
    return {
      rule: 8,
      symptom: 'load_avg',
      circumstances: [],
      seen: `thread_get_load_avg() returned ${loadAvg}.`,
      required,
    };
  }

  private checkRecent({ thread, recentCpu }: Entry, interval: Interval): Omit<Fault, 'entry'> | undefined {
    const { last, ran, sawSecond } = interval;
    if (ran) this.tested.add(9);
    if (this.hasLostRecent) return undefined;
    // Just one more than before is right, even if that was at the very edge of what the ledgers allow.
    if (last && ran && !sawSecond && recentCpu === last.recentCpu + 100) return undefined;
    const mayChange = !last || ran || sawSecond;
    if (mayChange ? this.keep((ledger) => ledger.admitsRecent(thread, recentCpu)) : recentCpu === last.recentCpu) {
      return undefined;
    }
    const { recent, nice } = this.usual.accountOf(thread);
    const circumstances: Circumstance[] = [];
    if (sawSecond) circumstances.push('second', ...(ran ? [] : (['off the CPU'] as const)));
    else if (!last) circumstances.push('create');
    else if (!ran) circumstances.push('set-nice');
    if (recent.low > 0 && recentCpu < 0 && (last?.recentCpu ?? 0) > LARGE) circumstances.push('out of range');
    if (mayChange && Math.abs(recentCpu - hundredfold(recent)) <= 2) circumstances.push('by one');
    const events = [
      ran ? 'it has run for a tick' : '',
      sawSecond
        ? `a second has ended, with load_avg about ${middleOf(this.usual.load).toFixed(2)} and its nice ${nice}`
        : '',
    ].filter(Boolean);
    const required = !last
      ? `${figureText(recent)}. New threads all start with nice and recent_cpu 0, or all inherit both.`
      : mayChange
        ? `${figureText(recent)}. It read ${last.recentCpu} before, and since then ${events.join(', and ')}.`
        : `Still ${last.recentCpu}, because it has not run at a tick, and no second has ended.`;
    const seen = `thread_get_recent_cpu() returned ${recentCpu} to ${nameOf(thread)}.`;
    return { rule: 9, symptom: 'recent_cpu', circumstances, seen, required };
  }

  private checkPriority({ thread, priority }: Entry, { last, due, locks }: Interval): Omit<Fault, 'entry'> | undefined {
    // After one wrong priority, it is not known when the kernel works them out.
    if (this.faults.some(isWrongPriority)) return undefined;
    if (due) this.tested.add(10);
    else if (last?.step.call === 'priority') this.tested.add(11);
    const isRight = due
      ? this.keep((ledger) => ledger.admitsPriority(thread, priority))
      : priority === (last?.priority ?? priority);
    if (isRight) return undefined;

    const seen = `thread_get_priority() returned ${priority} to ${nameOf(thread)}.`;
    if (priority < PRI_MIN || priority > PRI_MAX) {
      const required = `It is held to ${rangeText([PRI_MIN, PRI_MAX])}.`;
      return { rule: 10, symptom: 'formula', circumstances: ['out of range'], seen, required };
    }
    const allowed = hullOf(due ? this.ledgers.flatMap((ledger) => ledger.prioritiesOf(thread)) : [last?.priority ?? 0]);
    const unasked = (symptom: Fault['symptom'], why: string): Omit<Fault, 'entry'> => {
      return { rule: 11, symptom, circumstances: [], seen, required: `${rangeText(allowed)}, because ${why}.` };
    };
    const isWaiter = ({ last: other }: Interval): boolean =>
      other !== undefined &&
      other.thread !== thread &&
      (other.step.call === 'acquire' || other.step.call === 'wait') &&
      locks.has(other.step.arg);
    if (
      (priority > allowed[1] && [...this.intervals.values()].some(isWaiter)) ||
      (!due && last?.step.call === 'release')
    ) {
      return unasked('donates', 'under -mlfqs locks have no effect on priorities');
    }
    if (last?.step.call === 'priority' && (!due || priority === last.step.arg)) {
      return unasked('set-priority works', 'under -mlfqs thread_set_priority() does nothing');
    }
    if (!due)
      return unasked('changes unasked', 'no fourth tick has come since it was last read, and it has not set its nice');

    const { basis, nice } = this.usual.accountOf(thread);
    const when = {
      create: 'it was created',
      'set-nice': 'it set its nice',
      running: 'the last fourth tick came',
      'off the CPU': 'the last fourth tick came',
    }[due];
    const terms =
      basis === UNKNOWN ? '' : ` When ${when}, its recent_cpu was ${middleOf(basis).toFixed(2)} and its nice ${nice}.`;
    const isNear = Math.abs(priority - (PRI_MAX - middleOf(basis) / 4 - 2 * nice)) < 1;
    const circumstances: Circumstance[] = due === 'running' ? [] : [due];
    if (isNear) circumstances.push('by one');
    const doubt = isNear
      ? ' The earlier lines rule out any way of rounding that gives this, so it may be one of them that is wrong.'
      : '';
    return { rule: 10, symptom: 'formula', circumstances, seen, required: `${rangeText(allowed)}.${terms}${doubt}` };
  }
}
