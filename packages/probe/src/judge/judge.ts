import type { Run } from '../log/run.js';
import { crashOf } from './crash.js';
import { donatedRanges, originOfDonation } from './donation.js';
import { epochsOf, prioritiesIn, type Epoch } from './epochs.js';
import { isWrongPriority, type Fault } from './fault.js';
import type { Question } from './follow.js';
import { momentsOf, type Moment } from './moments.js';
import { Accountant } from './numbers.js';
import type { State } from './state.js';
import { judgeTurns, type Turns } from './turns.js';

export interface Verdict {
  readonly run: Run;
  readonly faults: readonly Fault[];
  /** No fault was found, but not all of the log could be followed. */
  readonly isInconclusive: boolean;
  /** The rules that had something to decide. */
  readonly tested: readonly number[];
  /** The last state of the likeliest course of events. */
  readonly state: State | undefined;
}

/** Judges the log of one workload by the rules of those numbers. */
export function judge(run: Run, rules: ReadonlySet<number>): Verdict {
  const crashes = [crashOf(run) ?? []].flat();
  if (run.isDisturbed || run.entries.length === 0) {
    return { run, faults: crashes, isInconclusive: crashes.length === 0, tested: [], state: undefined };
  }
  const { moments, isWhole } = momentsOf(run);
  const turns = (run.policy === 'mlfqs' ? underMlfqs : underPriority)({ run, moments, rules });
  const faults = [...turns.faults, ...crashes];
  const isInconclusive = faults.length === 0 && (turns.isInconclusive || !isWhole || run.ending.kind === 'cut');
  return { run, faults, isInconclusive, tested: turns.tested, state: turns.state };
}

function underPriority(question: Omit<Question, 'priorities'>): Turns {
  const mustDonate = question.rules.has(7);
  const priorities = {
    rangesIn: (state: State) => donatedRanges(state, mustDonate),
    originOf: mustDonate ? originOfDonation : () => [],
  };
  return judgeTurns({ ...question, priorities: () => priorities });
}

/**
 * The numbers depend on how many threads are ready, and that depends on the priorities. So the first round goes only by
 * the priorities that threads read, and later ones by the formula too. In each, wrong numbers explain wrong turns.
 */
function underMlfqs(question: Omit<Question, 'priorities'>): Turns {
  const { run, moments } = question;
  const epochs = epochsOf(moments, run.workload.length);

  function round(): Turns {
    const turns = judgeTurns({ ...question, priorities: prioritiesIn(epochs) });
    const accountant = new Accountant(run);
    for (let passed = 0; passed < turns.reached; passed++) {
      const moment = moments[passed] as Moment;
      const census = moment.kind === 'tick' ? turns.censuses.get(moment.tick) : undefined;
      accountant.follow(moment, census, epochs[passed + 1] as Epoch[]);
    }
    const isExplained = (fault: Fault): boolean =>
      accountant.faults.some((wrong) => isWrongPriority(wrong) || fault.circumstances.includes('unread'));
    const faults = [...accountant.faults, ...turns.faults.filter((fault) => !isExplained(fault))];
    return { ...turns, faults, tested: [...turns.tested, ...accountant.tested] };
  }

  // A round that gives up leaves the formula unknown from there on, and the next may get further.
  for (let known = -1; ;) {
    const turns = round();
    if (turns.faults.length > 0 || turns.reached <= known) return turns;
    known = turns.reached;
  }
}
