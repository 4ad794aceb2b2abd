import type { Census } from '@pintos-ts/testkit/internal';
import type { Entry } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import { kindOf, type Fault } from './fault.js';
import { costOf, fewestFaults, follow, type Course, type Question } from './follow.js';
import type { Logged, Moment, Tick } from './moments.js';
import { threadOf, threadsThat, type Action, type State } from './state.js';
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

/** Wrong states are many, so they are followed only for so many moments before and after the log goes wrong. */
const NEARBY = 120;

/** A log is wrong if no right kernel could have written it. Only then are wrong ones tried, to name the fault. */
export function judgeTurns(question: Question): Turns {
  const right = follow(question);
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

  const [from, to] = [right.reached - NEARBY, right.reached + NEARBY];
  const wrong = follow({ ...question, moments: question.moments.slice(0, to) }, from);
  if (wrong.reached <= right.reached) {
    const fault = wrong.gaveUp || from > 0 ? undefined : impossible(right.states, departure);
    return { ...ofCourse(right), faults: fault ? [fault] : [], isInconclusive: !fault };
  }
  const fewest = fewestFaults(wrong.states);
  const explanations = wrong.states
    .filter(({ faults }) => costOf(faults) === fewest)
    .map((state) => ({ state, faults: faultsOf(state, question.run.entries, departure.index) }));
  const { state, faults } = likeliest(explanations);
  const [first, ...later] = faults;
  const rivals = new Map(explanations.map(({ faults: [fault] }) => [kindOf(fault), fault]));
  rivals.delete(kindOf(first));
  const alternatives = [...rivals.values()];
  const isSure = alternatives.every(({ symptom }) => symptom === first.symptom);
  return { ...ofCourse(wrong), state, faults: [{ ...first, alternatives }, ...(isSure ? later : [])] };
}

interface Explanation {
  readonly state: State;
  readonly faults: readonly [Fault, ...Fault[]];
}

function likeliest(explanations: readonly Explanation[]): Explanation {
  // The later the first fault, the less is assumed about what the log does not show.
  const onsetOf = ({ state }: Explanation): number => (state.faults[0] as Fault).entry;
  const latestFirst = explanations.toSorted((a, b) => onsetOf(b) - onsetOf(a));
  const [{ symptom }] = (latestFirst[0] as Explanation).faults;
  // A kernel is likelier to slip at a special moment than at a plain one, and plainer workloads would show the latter.
  return latestFirst
    .filter(({ faults }) => faults[0].symptom === symptom)
    .reduce((best, next) => (next.faults[0].circumstances.length > best.faults[0].circumstances.length ? next : best));
}

/** The faults of one explanation that can be trusted, each at the entry that shows it. */
function faultsOf({ faults }: State, entries: readonly Entry[], departure: number): Explanation['faults'] {
  const trusted: Fault[] = [];
  for (const fault of faults) {
    // A thread that is passed over again is still the victim of the same bug.
    if (fault.symptom === 'wrong pick' && trusted.some(({ rival }) => rival === fault.rival)) break;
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
  return trusted as [Fault, ...Fault[]];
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
  const isSignalled = (states[0] as State).threads.some(
    ({ step, awaitsSignal }) => step.call === 'wait' && !awaitsSignal,
  );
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
        circumstances: isSignalled ? ['condition'] : [],
        seen: `No thread ran again after tick ${tick - 1}. ${who}`,
        required,
      };
}

const WAITS: readonly (Action | undefined)[] = ['down', 'acquire', 'await alarm'];

/** No wrong choice explains the entry. That is a fault if its thread was in a call that could not have returned so. */
function impossible(states: readonly State[], { entry, index }: Logged): Fault | undefined {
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
  if (!states.every((state) => WAITS.includes(threadOf(state, thread).todo.at(-1)))) return undefined;
  if (step.call === 'sleep' && wakeTick > tick) {
    return { ...common, seen: `${returned} at tick ${tick}.`, required: `It sleeps until tick ${wakeTick}.` };
  }
  const holder = states[0]?.holders[step.arg];
  const isHeld =
    holder !== undefined && holder !== thread && states.every(({ holders }) => holders[step.arg] === holder);
  if (isHeld && (step.call === 'acquire' || step.call === 'wait')) {
    // A signal that lets go of the lock shows in whoever takes it next, be that a waiter of the condition or not.
    const calls = [step.call, threadOf(states[0] as State, holder).step.call];
    const isOfCondition = calls.some((call) => call === 'wait' || call === 'signal' || call === 'broadcast');
    return {
      ...common,
      circumstances: [isOfCondition ? 'condition' : 'lock'],
      seen: `${returned} while ${nameOf(holder)} had not released ${objectName('lock', step.arg)}.`,
      required: `It returns only when ${nameOf(thread)} has the lock.`,
    };
  }
  const required = 'It is still waiting: no order of the calls so far lets it go on.';
  return { ...common, seen: `${returned} at tick ${tick}.`, required };
}
