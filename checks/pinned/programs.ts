import type { Bus, Device, KernelApi, Program, Task, Thread } from '@pintos-ts/kernel-core';

// Seeded programs that make every call of the first release. A change here changes the snapshots too.

export const bell: Device<Bus> = { name: 'bell', line: 5, attach: (bus) => bus };

/** Gives integers from 0 up to, but not including, its argument. */
type Dice = (sides: number) => number;

function diceOf(seed: number): Dice {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (sides) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) % sides;
  };
}

/** Odd seeds have a `main`, and even ones arrivals. A few end in a deadlock. */
export function programOf(seed: number): Program {
  const roll = diceOf(seed);
  const optionsOf = (): object => ({
    priority: 28 + roll(6),
    nice: roll(11) - 5,
    params: { tickets: 1 + roll(300), burst: roll(60) },
  });
  const threads = Array.from({ length: 2 + roll(6) }, (_, index) => ({
    name: `t${index}`,
    at: roll(3) * roll(24) * 0.25,
    seed: roll(2 ** 20),
    options: optionsOf(),
  }));
  if (seed % 2 === 0) {
    return {
      arrivals(api) {
        const live = lifeOn(api);
        return threads.map(({ name, at, seed, options }) => ({ name, at, body: () => live(seed), ...options }));
      },
    };
  }
  return function* (api) {
    const live = lifeOn(api);
    for (const { name, seed, options } of threads) yield* api.thread.create(name, () => live(seed), options);
    yield* live(seed);
    yield* api.timer.sleep(300);
  };
}

function lifeOn({ thread, timer, sync, cpu, intr, port, print }: KernelApi): (seed: number) => Task {
  const locks = ['a', 'b', 'c'].map((name) => sync.lock(name));
  const [guard, changed] = [sync.lock('guard'), sync.condition('changed')];
  const [pool, rung] = [sync.semaphore(2, 'pool'), sync.semaphore(0, 'rung')];
  const parked: Thread[] = [];
  intr.register(bell.line, () => {
    rung.up();
    for (const waiter of parked.splice(0)) thread.unblock(waiter);
    if (timer.ticks() % 2 === 0) intr.yieldOnReturn();
  });
  const ringIn = (ticks: number): void => void port(bell).after(ticks, port(bell).raise);

  function* act(roll: Dice, firstLock: number): Task {
    const kind = roll(20);
    if (kind < 3) yield* cpu.compute(roll(9));
    else if (kind < 5) yield* cpu.compute(roll(40) / 8);
    else if (kind === 5) yield* cpu.compute(roll(4) === 0 ? roll(150) : 4);
    else if (kind === 6) yield* timer.sleep(roll(4) === 0 ? roll(120) : roll(6));
    else if (kind === 7) yield* timer.msleep(roll(25));
    else if (kind === 8) yield* thread.yield();
    else if (kind === 9) for (let left = roll(6); left > 0; left--) yield* cpu.spin();
    else if (kind === 10) yield* roll(2) ? thread.setPriority(26 + roll(10)) : thread.setNice(roll(41) - 20);
    else if (kind === 11) yield* withInterruptsOff(roll);
    else if (kind === 12) yield* awaitBell(roll);
    else if (kind === 13) yield* pooled(roll);
    else if (kind === 14) yield* meet(roll);
    else if (kind === 15) yield* thread.create('child', () => cpu.compute(2.5), { priority: 28 + roll(8) });
    else yield* locked(roll, firstLock + roll(2));
  }

  function* locked(roll: Dice, index: number): Task {
    const lock = locks[index];
    if (!lock) return;
    if (roll(4) > 0 || !lock.tryAcquire()) yield* lock.acquire();
    for (let left = roll(3); left > 0; left--) yield* act(roll, index + 1);
    yield* lock.release();
  }

  function* withInterruptsOff(roll: Dice): Task {
    const level = yield* intr.disable();
    yield* cpu.compute(roll(12) / 4);
    if (roll(2)) yield* rung.up();
    if (roll(2)) {
      parked.push(thread.current());
      ringIn(roll(20) / 4);
      yield* thread.block();
    }
    yield* intr.setLevel(level);
  }

  function* awaitBell(roll: Dice): Task {
    ringIn(roll(30) / 10);
    if (!rung.tryDown()) yield* rung.down();
  }

  function* pooled(roll: Dice): Task {
    yield* pool.down();
    yield* cpu.compute(roll(7));
    yield* pool.up();
  }

  function* meet(roll: Dice): Task {
    yield* guard.acquire();
    yield* changed[(['wait', 'signal', 'signal', 'broadcast'] as const)[roll(4)] ?? 'wait'](guard);
    yield* guard.release();
  }

  return function* (seed) {
    const roll = diceOf(seed);
    for (let left = 3 + roll(12); left > 0; left--) {
      yield* act(roll, 0);
      const figures = [timer.now(), timer.ticks(), thread.getPriority(), thread.getRecentCpu(), thread.getLoadAvg()];
      print(`${figures.join(' ')} ${intr.getLevel()}`);
    }
    if (roll(4) === 0) yield* thread.exit();
  };
}
