import type { Census } from '@pintos-ts/testkit/internal';
import type { Entry } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import type { Fault } from './fault.js';
import { costOf, fewestFaults, follow, type Course, type Question } from './follow.js';
import type { Logged, Moment, Tick } from './moments.js';
import { threadOf, threadsThat, type State } from './state.js';
import { counted, functionOf, objectName } from './words.js';

/** What a log shows of who ran when. */
export interface Turns {
  readonly faults: readonly Fault[];
  /** Whether some of the log was neither right nor wrong. */
  readonly isInconclusive: boolean;
  /** The rules that had something to decide. */
  readonly tested: readonly number[];
  /** The last state of the likeliest course of events, and how many moments it covers. */
  readonly state: State;
  readonly reached: number;
  readonly censuses: ReadonlyMap<number, Census>;
}

/** A log is wrong if no right kernel could have written it. Only then are wrong ones tried, to name the fault. */
export function judgeTurns(question: Question): Turns {
  const right = follow(question, false);
  const departure = question.moments[right.reached];
  const ofCourse = ({ states, reached, censuses }: Course): Turns => {
    const tested = [...question.rules].filter((rule) => states.every((state) => state.tested & (1 << rule)));
    return { faults: [], isInconclusive: false, tested, state: states[0] as State, reached, censuses };
  };
  if (!departure) return ofCourse(right);
  if (right.gaveUp) return { ...ofCourse(right), isInconclusive: true };
  if (departure.kind === 'tick') {
    const fault = idling(question, right, departure);
    return { ...ofCourse(right), faults: fault ? [fault] : [], isInconclusive: !fault };
  }

  const wrong = follow(question, true);
  if (wrong.reached <= right.reached) {
    const fault = wrong.gaveUp ? undefined : impossible(right.states, departure);
    return { ...ofCourse(right), faults: fault ? [fault] : [], isInconclusive: !fault };
  }
  const fewest = fewestFaults(wrong.states);
  const explanations = wrong.states
    .filter(({ faults }) => costOf(faults) === fewest)
    .map((state) => ({ state, faults: faultsOf(state, question.run.entries, departure.index) }))
    // The later the first fault, the less is assumed about what the log does not show.
    .sort((a, b) => (b.state.faults[0] as Fault).entry - (a.state.faults[0] as Fault).entry);
  const [{ state, faults }] = explanations as [(typeof explanations)[number]];
  const [first, ...later] = faults as [Fault];
  const rivals = new Map(explanations.map(({ faults: [fault] }) => [(fault as Fault).symptom, fault as Fault]));
  rivals.delete(first.symptom);
  const alternatives = [...rivals.values()];
  return { ...ofCourse(wrong), state, faults: [{ ...first, alternatives }, ...(rivals.size > 0 ? [] : later)] };
}

/** The faults of one explanation that can be trusted, each at the entry that shows it. */
function faultsOf({ faults }: State, entries: readonly Entry[], departure: number): Fault[] {
  const trusted: Fault[] = [];
  for (const fault of faults) {
    // A wrong priority makes wrong choices, and is often read only after them.
    const cause = faults.find(
      ({ symptom, thread }) =>
        (symptom === 'too high' && thread === fault.thread) ||
        ((symptom === 'too low' || symptom === 'below base') && thread === fault.rival),
    );
    const root = fault.rival === undefined ? fault : (cause ?? fault);
    const shown = entries.findIndex(({ thread }, index) => index >= root.entry && thread === root.thread);
    trusted.push({ ...root, entry: Math.max(departure, shown) });
    // After any other fault, what the kernel believes is anyone's guess.
    if (root.rule !== 3 && root.rule !== 4) break;
  }
  return trusted;
}

/** Time passed although no thread computed and one could have run. A single tick may just have fallen inside a call. */
function idling({ run, moments }: Question, { states, reached }: Course, { index, tick }: Tick): Fault | undefined {
  const isSilent = (moment: Moment | undefined): boolean => moment?.kind === 'tick' && moment.running === undefined;
  if (!isSilent(moments[reached + 1])) return undefined;
  const next = run.entries[index];
  const ticks = (next?.tick ?? Infinity) - tick + 1;
  const common = { circumstances: [], entry: Math.min(index, run.entries.length - 1) };
  const last = run.entries[index - 1] as Entry;
  // Whom the last call should have woken is not known before the call has had its effect.
  const unfinished = threadsThat(states[0] as State, ({ status }) => status !== 'exited' && status !== 'unborn')
    .filter((thread) => thread !== last.thread || last.step.call !== 'exit')
    .map((thread) => `${nameOf(thread)} (in ${functionOf(threadOf(states[0] as State, thread).step)})`);
  const required = 'At least one of them can go on, so the CPU is not idle.';
  const who = `Unfinished: ${unfinished.join(', ') || 'a new thread'}.`;
  return next
    ? {
        ...common,
        rule: 1,
        symptom: 'idles',
        seen: `No thread ran for ${counted(ticks, 'tick')} from tick ${tick - 1}. ${who}`,
        required,
      }
    : {
        ...common,
        rule: 'hang',
        symptom: 'never runs',
        seen: `No thread ran again after tick ${tick - 1}. ${who}`,
        required,
      };
}

/** No wrong choice explains the entry: its thread could not have run at all. */
function impossible(states: readonly State[], { entry, index }: Logged): Fault {
  const { thread, gotLock, tick } = entry;
  const { step, wakeTick } = threadOf(states[0] as State, thread);
  const common = { rule: 1, symptom: 'runs while blocked', circumstances: [], thread, entry: index } as const;
  const returned = `${functionOf(step)}() returned to ${nameOf(thread)}`;
  if (step.call === 'try') {
    const required = `${!gotLock}, because ${objectName('lock', step.arg)} is ${gotLock ? 'held' : 'free'}.`;
    return {
      ...common,
      circumstances: ['try'],
      seen: `${functionOf(step)}() returned ${gotLock} to ${nameOf(thread)}.`,
      required,
    };
  }
  if (step.call === 'sleep' && wakeTick > tick) {
    return { ...common, seen: `${returned} at tick ${tick}.`, required: `It sleeps until tick ${wakeTick}.` };
  }
  const required = 'It is still waiting: no order of the calls so far lets it go on.';
  return {
    ...common,
    seen: `${step.call === 'compute' || step.call === 'look' ? `${nameOf(thread)} ran` : returned} at tick ${tick}.`,
    required,
  };
}
