export const PRI_MIN = 0;
export const PRI_DEFAULT = 31;
export const PRI_MAX = 63;

export const NICE_MIN = -20;
export const NICE_MAX = 20;

/** Timer ticks per slice, unless the scheduler says otherwise. */
export const TIME_SLICE = 4;

/** Arrivals and alarms interrupt on this line. A PC has no device there: it links its two PICs. */
export const ALARM_LINE = 2;

export const MAX_CPUS = 64;

/** Node's `console.log` prints what an object's method of this name returns. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

export const NO_PARAMS = Object.freeze({});
