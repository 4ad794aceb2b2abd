import type { Dice } from '@pintos-ts/testkit';
import { diceFrom, shuffled, times } from '@pintos-ts/testkit/internal';
import type { Call, Policy, Step, Workload } from './workload.js';

const LOCKS = 3;
const PRIORITIES = [10, 20, 30, 40, 50];
const NICES = [-20, -5, -1, 0, 1, 2, 5, 10, 20];

/** A call that stands twice is twice as likely. */
const CALLS: Record<Policy, readonly Call[]> = {
  priority: ['acquire', 'acquire', 'acquire', 'try', 'wait', 'down', 'priority', 'yield', 'sleep', 'compute'],
  mlfqs: ['acquire', 'wait', 'down', 'priority', 'nice', 'yield', 'sleep', 'compute', 'compute', 'compute'],
};

export function randomWorkloads(policy: Policy, count: number, seed: number): Workload[] {
  const dice = diceFrom(seed);
  return times(count, () => randomWorkload(policy, dice));
}

/** Each workload does without some kinds of call, so that a bug in one kind does not hide all others. */
function randomWorkload(policy: Policy, dice: Dice): Workload {
  const kinds = [...new Set(CALLS[policy])].filter((call) => dice.chance(call === 'try' ? 0.2 : 0.7));
  const calls = [...CALLS[policy].filter((call) => kinds.includes(call)), 'look' as const];
  const priorities = shuffled(dice, PRIORITIES).slice(0, dice.between(2, PRIORITIES.length));
  const locks = dice.between(1, LOCKS);
  const longest = policy === 'mlfqs' ? dice.oneOf([6, 30, 60]) : 5;

  /** A few steps of a thread whose highest lock is `held`. It is sure to have the lock unless it only tried. */
  function stretch(held: number, isSure: boolean): Step[] {
    return times(dice.between(1, 3), (): Step[] => {
      const call = dice.oneOf(calls);
      switch (call) {
        case 'acquire':
        case 'try': {
          if (held === locks - 1) return [];
          const arg = dice.between(held + 1, locks - 1);
          return [{ call, arg }, ...stretch(arg, call === 'acquire'), { call: 'release', arg }];
        }
        case 'wait':
          return isSure ? [{ call: dice.oneOf(['wait', 'wait', 'signal', 'signal', 'broadcast']), arg: held }] : [];
        case 'down':
          return [{ call: dice.oneOf(['down', 'up', 'up']), arg: dice.between(0, 1) }];
        case 'priority':
        case 'nice':
          return [{ call, arg: dice.oneOf(call === 'nice' ? NICES : PRIORITIES) }];
        case 'sleep':
        case 'compute':
          return [{ call, arg: dice.between(1, longest) }];
        default:
          return [{ call, arg: 0 }];
      }
    }).flat();
  }

  const scripts = times(dice.between(2, 5), () => ({
    priority: policy === 'mlfqs' && dice.chance(0.7) ? 63 : dice.oneOf(priorities),
    steps: stretch(-1, false),
  }));
  for (let arg = 1; arg < scripts.length; arg++) {
    const { steps } = dice.oneOf(scripts.slice(0, arg));
    steps.splice(dice.between(0, Math.ceil(steps.length / 2)), 0, { call: 'create', arg });
  }
  return scripts;
}
