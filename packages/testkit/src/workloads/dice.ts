import type { WorkloadData } from '@pintos-ts/workload';

/** Seeded random choices. */
export interface Dice {
  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number;
  /** True with that probability. */
  chance(probability: number): boolean;
  oneOf<T>(choices: readonly T[]): T;
}

export type Generate = (dice: Dice) => WorkloadData;

export function diceFrom(seed: number): Dice {
  let state = seed;
  // A counter, with its bits stirred.
  function next(): number {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
  const between = (min: number, max: number): number => min + Math.floor(next() * (max - min + 1));
  return {
    between,
    chance: (probability) => next() < probability,
    oneOf: <T>(choices: readonly T[]) => choices[between(0, choices.length - 1)] as T,
  };
}

export function* generated(generate: Generate, runs: number, seed: number): Iterable<WorkloadData> {
  const dice = diceFrom(seed);
  for (let run = 0; run < runs; run++) yield generate(dice);
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function shuffled<T>(dice: Dice, items: readonly T[]): T[] {
  const left = [...items];
  return items.flatMap(() => left.splice(dice.between(0, left.length - 1), 1));
}

/** Makes one of several things, each as often as its weight says. */
export function weighted<T>(dice: Dice, ...choices: readonly (readonly [weight: number, make: () => T])[]): T {
  let left = dice.between(
    1,
    choices.reduce((sum, [weight]) => sum + weight, 0),
  );
  return (choices.find(([weight]) => (left -= weight) <= 0) as (typeof choices)[number])[1]();
}
