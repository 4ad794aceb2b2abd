import type { Call } from '../workloads/workload.js';
import { leaveCpu, makeReady, rangeOf } from './cpu.js';
import { after, threadOf, threadsThat, type Action, type Scene, type State, type ThreadState } from './state.js';
import { choicesAmong } from './waiters.js';

// What PintOS's calls do, in every way that the rules allow.

export const ACTIONS: Readonly<Record<Call, readonly Action[]>> = {
  look: [],
  compute: ['compute'],
  create: ['create'],
  exit: ['exit'],
  yield: ['yield'],
  sleep: ['set alarm', 'await alarm'],
  priority: ['set-priority'],
  nice: ['set-nice'],
  down: ['down'],
  up: ['up'],
  acquire: ['acquire'],
  try: ['try'],
  release: ['release'],
  wait: ['join condition', 'release', 'await signal', 'acquire'],
  signal: ['signal'],
  broadcast: ['broadcast'],
};

/** The states that can follow when the running thread takes its next action. */
export function act(state: State, scene: Scene, id: number): State[] {
  const { todo, step, awaitsSignal, wakeTick, base } = threadOf(state, id);
  const { arg } = step;
  const blockedIn = (action: Action): number[] =>
    threadsThat(state, (other) => other.status === 'blocked' && other.todo[0] === action && other.step.arg === arg);

  /** The action is over, with that effect. */
  function done(effect?: (next: State, self: ThreadState) => void, next = after(state, scene)): State {
    finishAction(next, id);
    effect?.(next, threadOf(next, id));
    return next;
  }

  /** The thread tries the action again when it is woken. */
  function waits(status: 'blocked' | 'asleep', changes?: Partial<ThreadState>): State {
    const next = after(state, scene);
    const waitedWith = rangeOf(scene.rangesIn(state), id)[0];
    Object.assign(threadOf(next, id), { status }, awaitsSignal ? {} : { waitedWith }, changes);
    leaveCpu(next);
    return standsAside(next);
  }

  function standsAside(next: State): State {
    if (next.incumbent === id) next.incumbent = undefined;
    return next;
  }

  /** The woken waiter gets what it wanted at once, or has to look for it again when it runs. */
  function wakeOne(action: 'down' | 'acquire', give: (next: State, taker: number | undefined) => void): State[] {
    const waiters = blockedIn(action);
    if (waiters.length === 0) return [done((next) => give(next, undefined))];
    return [false, true].flatMap((handsOver) =>
      choicesAmong(waiters, state, scene).map(([waiter, copy]) =>
        done((next) => {
          for (const other of waiters) threadOf(next, other).history = other === waiter ? 'retaken' : 'new holder';
          if (handsOver) finishAction(next, waiter);
          give(next, handsOver ? waiter : undefined);
          makeReady(next, scene, waiter);
          next.occasion = { kind: action === 'down' ? 'up' : 'release' };
        }, copy),
      ),
    );
  }

  /** A waiter that has released its lock counts, although it may not have blocked yet. */
  function signal(isBroadcast: boolean): State[] {
    const waiters = threadsThat(state, (other) => other.awaitsSignal && other.step.arg === arg);
    if (waiters.length === 0) return [done()];
    return choicesAmong(waiters, state, scene).map(([waiter, next]) => {
      const woken = threadOf(next, waiter);
      woken.awaitsSignal = false;
      if (woken.status === 'blocked') makeReady(next, scene, waiter);
      next.occasion = { kind: 'signal' };
      return isBroadcast && waiters.length > 1 ? next : done(undefined, next);
    });
  }

  switch (todo[0]) {
    case 'create':
      return [
        done((next) => {
          makeReady(next, scene, arg);
          next.occasion = { kind: 'create', subject: arg };
        }),
      ];
    case 'set-priority':
      return [
        done((next, self) => {
          if (scene.rules.has(11)) return;
          Object.assign(self, { base: arg, hasSetPriority: true });
          if (arg !== base) next.occasion = { kind: 'set-priority' };
        }),
      ];
    case 'set-nice':
      return [done((next) => (next.occasion = { kind: 'set-nice' }))];
    case 'yield':
      return [standsAside(done((next) => makeReady(next, scene, id)))];
    case 'exit':
      return [
        done((next, self) => {
          self.status = 'exited';
          leaveCpu(next);
        }),
      ];
    case 'set alarm':
      return [done((_, self) => (self.wakeTick = scene.tick + arg))];
    case 'await alarm':
      // An alarm that is due already may be left for the next tick to find.
      return wakeTick > scene.tick ? [waits('asleep')] : [done(), waits('asleep', { wakeTick: scene.tick + 1 })];
    case 'down': {
      const value = state.values[arg] ?? 0;
      return [value === 0 ? waits('blocked') : done((next) => (next.values[arg] = value - 1))];
    }
    case 'up':
      return wakeOne('down', ({ values }, taker) => (values[arg] = (values[arg] ?? 0) + (taker === undefined ? 1 : 0)));
    case 'acquire':
      return [state.holders[arg] === undefined ? done((next) => (next.holders[arg] = id)) : waits('blocked')];
    case 'try':
      return [
        done(({ holders }, self) => {
          self.gotLock = holders[arg] === undefined;
          holders[arg] ??= id;
        }),
      ];
    case 'release':
      return wakeOne('acquire', ({ holders }, taker) => (holders[arg] = taker));
    case 'join condition':
      return [
        done((_, self) =>
          Object.assign(self, { awaitsSignal: true, waitedWith: rangeOf(scene.rangesIn(state), id)[0] }),
        ),
      ];
    case 'await signal':
      return [awaitsSignal ? waits('blocked') : done()];
    case 'signal':
    case 'broadcast':
      return signal(todo[0] === 'broadcast');
    default:
      // It computes, or its call is over: only the log can move it on.
      return [];
  }
}

export function finishAction(state: State, id: number): void {
  const thread = threadOf(state, id);
  thread.todo = thread.todo.slice(1);
}
