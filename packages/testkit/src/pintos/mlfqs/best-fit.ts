import type { Thread } from '@pintos-ts/kernel-core';
import type { Rule } from '../../rules/rule.js';
import { Books } from './books.js';
import type { Bounds } from './bounds.js';
import { fitsFigure, fitsPriority, type Ledger } from './ledger.js';
import { FIGURES, INHERITS, notesOf, ORDERS, QUARTERS, readingsOf, type Interpretation } from './readings.js';

/** For one reading: how many figures and how many priorities each way of rounding has failed to explain. */
interface Tally {
  readonly figures: number[];
  readonly quarters: number[];
}

/** Another choice than the usual one must explain this share of the misfits, as a bug lets any explain a few by luck. */
const MARGIN = 0.03;

/**
 * Finds the reading of the rules that a faulty scheduler means to follow. The last that a run rules out need not be it,
 * since a bug can pass for another reading for a while. So none is ruled out here, and their misfits are counted.
 */
export class BestFit {
  private readonly readings = readingsOf(INHERITS, ORDERS);
  private readonly tallies = this.readings.map((): Tally => ({
    figures: FIGURES.map(() => 0),
    quarters: QUARTERS.map(() => 0),
  }));

  /** Never broken. Each run that it watches adds to the counts. */
  readonly rule: Rule = {
    name: 'Best fit',
    statement: '',
    watch: (run) => {
      const books = new Books(run, this.readings);
      const known = new Set<Thread>();
      const eachLedger = (visit: (ledger: Ledger, tally: Tally) => void): void =>
        books.ledgers.forEach((ledger, index) => visit(ledger, this.tallies[index] as Tally));

      return books.watcher(() => {
        const { tick } = books;
        if (tick?.second) {
          const figure = Math.round(run.loadAvg());
          eachLedger((ledger, tally) => (ledger.load = counted(tally, ledger.load, figure)));
        }
        for (const thread of run.threads) {
          const isNew = !known.has(thread);
          known.add(thread);
          if (isNew || tick?.isFourth) eachLedger((ledger, tally) => countPriority(tally, ledger, thread));
          if (!isNew && !tick?.second) continue;
          const figure = Math.round(run.recentCpu(thread));
          eachLedger((ledger, tally) => {
            const account = ledger.accountOf(thread);
            account.recent = counted(tally, account.recent, figure);
          });
        }
      });
    },
  };

  get best(): Interpretation {
    const scored = this.readings.flatMap((reading, index) => {
      const { figures, quarters } = this.tallies[index] as Tally;
      return FIGURES.flatMap((figure, f) =>
        QUARTERS.map((quarter, q) => {
          const interpretation = { reading, figure, quarter };
          const misfits = (figures[f] as number) + (quarters[q] as number);
          return { interpretation, score: (misfits + 1) * (1 + MARGIN * notesOf(interpretation).length) };
        }),
      );
    });
    return scored.reduce((best, other) => (other.score < best.score ? other : best)).interpretation;
  }
}

/** Returns the bounds to go on with. After a misfit they are the figure's, so that one slip counts once. */
function counted({ figures }: Tally, bounds: Bounds, figure: number): Bounds {
  const fits = FIGURES.map(({ value }) => fitsFigure(bounds, figure, value));
  fits.forEach((fit, index) => fit || (figures[index] = (figures[index] as number) + 1));
  if (fits.includes(true) || !Number.isFinite(figure)) return bounds;
  return { low: (figure - 1) / 100, high: (figure + 1) / 100, usual: figure / 100 };
}

function countPriority({ quarters }: Tally, ledger: Ledger, thread: Thread): void {
  const account = ledger.accountOf(thread);
  QUARTERS.forEach(({ value }, index) => {
    if (!fitsPriority(account, thread.priority, value)) quarters[index] = (quarters[index] as number) + 1;
  });
}
