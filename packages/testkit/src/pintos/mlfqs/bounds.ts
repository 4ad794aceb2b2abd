// The formulas, on bounds that hold the result of any arithmetic as precise as 17.14.

export interface Bounds {
  readonly low: number;
  readonly high: number;
  /** What 17.14 gives if every division truncates and no coefficient is rounded. It serves only for a note. */
  readonly usual: number;
}

/** The last place of 17.14. */
export const LAST_PLACE = 2 ** -14;

const down = (value: number): number => Math.floor(value / LAST_PLACE) * LAST_PLACE;
const up = (value: number): number => Math.ceil(value / LAST_PLACE) * LAST_PLACE;
const cut = (value: number): number => Math.trunc(value / LAST_PLACE) * LAST_PLACE;
const isZero = ({ low, high }: Bounds): boolean => low === 0 && high === 0;

export const exactly = (value: number): Bounds => ({ low: value, high: value, usual: value });
export const middleOf = ({ low, high }: Bounds): number => (low + high) / 2;

/** A figure gives the value to a hundredth, which keeps the bounds from spreading over a long run. */
export function narrowed(bounds: Bounds, figure: number): Bounds {
  const { low, high, usual } = bounds;
  if (high - low <= 0.02) return bounds;
  return { low: Math.max(low, (figure - 1) / 100), high: Math.min(high, (figure + 1) / 100), usual };
}

/** Each coefficient may be rounded either way before use, and so may each product. */
export function nextLoad(load: Bounds, runnable: number, most = runnable): Bounds {
  if (isZero(load) && most === 0) return load;
  return {
    low: Math.max(0, down(59 / 60) * load.low + down(1 / 60) * runnable - 2 * LAST_PLACE),
    high: up(59 / 60) * load.high + up(1 / 60) * most + LAST_PLACE,
    usual: cut((59 * load.usual + runnable) / 60),
  };
}

export const charged = ({ low, high, usual }: Bounds): Bounds => ({ low: low + 1, high: high + 1, usual: usual + 1 });

export function decayOf(load: Bounds): Bounds {
  if (isZero(load)) return load;
  const factor = (value: number): number => (2 * value) / (2 * value + 1);
  return {
    low: Math.max(0, factor(load.low) - LAST_PLACE),
    high: factor(load.high) + LAST_PLACE,
    usual: cut(factor(load.usual)),
  };
}

export function decayed(recent: Bounds, decay: Bounds, nice: number): Bounds {
  if (isZero(recent) || isZero(decay)) return exactly(nice);
  // Dividing first and multiplying after, as r / (2 load + 1) * 2 load, magnifies the last place by 2 load.
  const slack = LAST_PLACE * (1 + decay.high / (1 - Math.min(decay.high, 1 - LAST_PLACE)));
  return {
    low: Math.min(recent.low * decay.low, recent.low * decay.high) + nice - slack,
    high: Math.max(recent.high * decay.low, recent.high * decay.high) + nice + slack,
    usual: cut(recent.usual * decay.usual) + nice,
  };
}
