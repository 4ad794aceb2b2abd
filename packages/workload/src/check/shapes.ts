import { NICE_MAX, NICE_MIN, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import * as v from 'valibot';
import { MAX_CPUS, MAX_THREADS, MAX_TOTAL } from './limits.js';

// The shape of each part of a file. The checker and the JSON Schema are both made from these. A message is what
// follows "expected".

function integer(min: number, max: number): v.GenericSchema<number> {
  const message = `an integer from ${min} to ${max}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

const TICKS = `a number of ticks from 0 to ${MAX_TOTAL}`;
const ticks = v.pipe(
  v.number(TICKS),
  v.minValue(0, TICKS),
  v.maxValue(MAX_TOTAL, TICKS),
  v.check((value) => value === 0 || value >= 1e-9, "0, or at least 0.000000001 ticks, which is the clock's resolution"),
);
const PERIOD = `a period from 0.000000001 to ${MAX_TOTAL} ticks (leave it out for a single job)`;
const period = v.pipe(v.number(PERIOD), v.minValue(1e-9, PERIOD), v.maxValue(MAX_TOTAL, PERIOD));
const priority = integer(PRI_MIN, PRI_MAX);
const nice = integer(NICE_MIN, NICE_MAX);

/** In YAML, `name: 1` is a number, and means "1". */
export const scalar = v.union([v.string(), v.number(), v.boolean()], 'text, a number, true or false');
const name = v.pipe(
  v.union([v.string(), v.number(), v.boolean()], 'a name'),
  v.check((value) => value !== '', 'a name'),
);

/** Lists and mappings are walked by the checker, which can bound their size and keeps keys such as `__proto__`. */
const list = (what: string): v.GenericSchema<unknown[]> => v.custom(Array.isArray, `a list of ${what}`);
const mapping = (what: string): v.GenericSchema<Record<string, unknown>> => v.custom(isMapping, `a mapping of ${what}`);

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const about = <Schema extends v.GenericSchema>(schema: Schema, text: string): v.GenericSchema<v.InferInput<Schema>> =>
  v.pipe(schema, v.description(text));

const lock = about(name, 'The lock that guards the condition.');

const CPUS = 'a list of at least one CPU number, such as [0] (leave it out to allow every CPU)';
const affinity = v.pipe(v.array(integer(0, MAX_CPUS - 1), CPUS), v.minLength(1, CPUS));

const traits = {
  priority: v.optional(about(priority, 'Higher runs first. Default 31.')),
  nice: v.optional(about(nice, 'Default 0.')),
  affinity: v.optional(about(affinity, 'The CPUs that it may run on, numbered from 0. Default: all.')),
  params: v.optional(about(mapping('names to values'), 'Passed to the scheduler.')),
};

export const CREATED_SHAPE = v.strictObject({
  name: about(name, 'A name that is created more than once makes NAME-1, NAME-2, ...'),
  ...traits,
  steps: list('steps'),
});

export const STEP_SHAPES = {
  run: v.strictObject({ run: about(ticks, 'Use this much CPU time; fractions are allowed.') }),
  io: v.strictObject({ io: about(ticks, 'Wait this long for I/O, which needs no CPU; fractions are allowed.') }),
  spin: v.strictObject({
    spin: about(integer(0, MAX_TOTAL), 'Busy-wait until this many timer ticks have been charged.'),
  }),
  sleep: v.strictObject({ sleep: about(integer(-MAX_TOTAL, MAX_TOTAL), 'Block for this many ticks.') }),
  acquire: v.strictObject({ acquire: about(name, 'Take this lock.') }),
  release: v.strictObject({ release: about(name, 'Release this lock.') }),
  down: v.strictObject({ down: about(name, 'Take one from this semaphore, waiting if need be.') }),
  up: v.strictObject({ up: about(name, 'Add one to this semaphore.') }),
  wait: v.strictObject({ wait: about(name, 'Wait on this condition.'), lock }),
  signal: v.strictObject({ signal: about(name, 'Wake one waiter on this condition.'), lock }),
  broadcast: v.strictObject({ broadcast: about(name, 'Wake every waiter on this condition.'), lock }),
  setPriority: v.strictObject({ setPriority: about(priority, 'Set the base priority.') }),
  setNice: v.strictObject({ setNice: about(nice, 'Set nice.') }),
  log: v.strictObject({ log: about(scalar, "Add this text to the result's log.") }),
  repeat: v.strictObject({
    repeat: about(integer(0, MAX_TOTAL), 'Do the steps this many times.'),
    steps: list('steps'),
  }),
  create: v.strictObject({ create: mapping('a name and steps') }),
  interrupt: v.strictObject({
    interrupt: about(ticks, 'A device interrupts this many ticks later, and whoever is running then yields.'),
    up: v.optional(about(name, 'The handler ups this semaphore, and asks for no yield.')),
  }),
};

export const THREAD_SHAPE = v.strictObject({
  name: about(name, 'Unique among the threads.'),
  arrival: v.optional(about(ticks, 'When the thread is created. Default 0.')),
  priority: traits.priority,
  nice: traits.nice,
  affinity: traits.affinity,
  period: v.optional(about(period, 'The steps are done once for each job, and a job is released this often.')),
  deadline: v.optional(about(ticks, 'How long after its release a job is due. Default: the period.')),
  count: v.optional(about(integer(1, MAX_THREADS), 'More than 1 makes NAME-1, NAME-2, ...')),
  params: traits.params,
  steps: list('steps'),
});

export const FILE_SHAPE = v.strictObject({
  $schema: v.optional(v.string('text')),
  description: v.optional(v.string('text')),
  semaphores: v.optional(
    about(mapping('names to initial values'), 'Initial values. Locks and conditions exist by being named.'),
  ),
  locks: v.optional(about(mapping('lock names to params'), 'Params for the scheduler, such as a ceiling.')),
  until: v.optional(
    about(ticks, 'Periodic jobs are released before this time. Default: one whole cycle after the last arrival.'),
  ),
  threads: list('threads'),
});

/** For the cells of a job table. */
export const CELL_SHAPES = { ticks, period, nice, tickets: integer(1, MAX_TOTAL) };

export const LOCK_SHAPE = mapping('names to values, such as { ceiling: 50 }');

export const SEMAPHORE_SHAPE = integer(0, MAX_TOTAL);

/** The params that have a meaning in job tables and in the textbook schedulers. Others may be any scalar. */
export const PARAM_SHAPES = new Map<string, v.GenericSchema<number>>([
  ['tickets', about(CELL_SHAPES.tickets, 'The share under lottery and stride. Default 100.')],
  ['burst', about(ticks, 'The CPU demand that sjf and srtf are told. Default: the true one, up to the next I/O.')],
]);
