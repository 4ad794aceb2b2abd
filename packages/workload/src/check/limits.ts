/** The largest file that is read. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
/** Of a job table. */
export const MAX_COLUMNS = 1000;
export const MAX_CPUS = 64;
export const MAX_THREADS = 1_000_000;
/** Each takes memory until it comes, and a loop can ask for them all at one instant. */
export const MAX_INTERRUPTS = 1_000_000;
/** A `create` counts as a loop. */
export const MAX_LOOP_DEPTH = 32;
/** For steps, and for ticks, once loops and counts are multiplied out. */
export const MAX_TOTAL = 1_000_000_000;
/** How deep lists and mappings may nest in a file: two levels for each loop, three for a `create`, and room to spare. */
export const MAX_NESTING = 4 * MAX_LOOP_DEPTH;
