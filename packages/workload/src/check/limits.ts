/** The largest file that is read. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
export const MAX_THREADS = 1_000_000;
export const MAX_LOOP_DEPTH = 32;
/** For steps, and for ticks, once loops and counts are multiplied out. */
export const MAX_TOTAL = 1_000_000_000;
/** How deep lists and mappings may nest in a file: two levels for each loop, and room to spare. */
export const MAX_NESTING = 4 * MAX_LOOP_DEPTH;
