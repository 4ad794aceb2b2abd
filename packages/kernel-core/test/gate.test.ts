import { describe, expect, test } from 'vitest';
import { bootOn, computes, inTurn, probe, run, scripts } from './support.js';

// Who may make which call, and what each is called in a report.

const withTools = (api) => ({
  ...api,
  semaphore: api.sync.semaphore(1),
  lock: api.sync.lock(),
  condition: api.sync.condition(),
  spinlock: api.sync.spinlock(),
  customLock: api.sync.customLock(),
});
const holding = (name) => (k) => k[name].acquire();
const deaf = (k) => k.intr.disable();

/** The calls that take `yield*`: each one's name, its arguments, and what must come before it. */
const TASKS = [
  ['thread.create', () => ['t', () => []]],
  ['thread.yield'],
  ['thread.exit'],
  ['thread.join', (k) => [k.other]],
  ['thread.block', undefined, deaf],
  ['thread.yieldIfOutranked'],
  ...['thread.setPriority', 'thread.setNice', 'cpu.compute', 'semaphore.downWithin'].map((name) => [name, () => [1]]),
  ...['sleep', 'sleepUntil', 'msleep', 'usleep', 'nsleep'].map((name) => [`timer.${name}`, () => [1]]),
  ...['cpu.spin', 'intr.disable', 'intr.enable', 'semaphore.down', 'lock.acquire', 'spinlock.acquire'].map((name) => [
    name,
  ]),
  ['intr.setLevel', () => ['on']],
  ['lock.release', undefined, holding('lock')],
  ['spinlock.release', undefined, holding('spinlock')],
  ...['wait', 'waitWithin', 'signal', 'broadcast'].map((name) => [
    `condition.${name}`,
    (k) => [k.lock, 1],
    holding('lock'),
  ]),
];
const FOR_THREADS = [...TASKS, ['lock.tryAcquire'], ['thread.setParams', () => [{}]]];
const FOR_HANDLERS_TOO = [
  ...['semaphore.up', 'semaphore.tryDown', 'customLock.setHolder', 'print'].map((name) => [name]),
  ...['lock', 'condition', 'spinlock', 'customLock'].map((name) => [`sync.${name}`]),
  ['sync.semaphore', () => [0]],
  ['port', () => [probe]],
  ...['intr.register', 'intr.after'].map((name) => [name, () => [7, () => {}]]),
];
const QUESTIONS = [
  ...['current', 'all', 'getPriority', 'getNice', 'getLoadAvg', 'getRecentCpu'].map((name) => `thread.${name}`),
  ...['timer.ticks', 'timer.elapsed', 'timer.now', 'intr.getLevel', 'intr.context', 'semaphore.value'],
  ...['lock.heldByCurrentThread', 'spinlock.heldByCurrentThread'],
];

function call(k, name, args = (_k) => []) {
  const [first, second] = name.split('.');
  const [owner, member] = second === undefined ? [k, k[first]] : [k[first], k[first][second]];
  return typeof member === 'function' ? member.apply(owner, args(k)) : member;
}

/** Runs `body` in a thread that has every kind of tool, and a sleeping thread beside it. */
const runWith = (body, kernel = bootOn(1)) =>
  kernel.run(function* (api) {
    const other = yield* api.thread.create('other', () => api.timer.sleep(2));
    yield* body({ ...withTools(api), other });
  });
const inHandler = (act) => runWith((k) => (k.intr.after(0.5, () => act(k)), k.cpu.compute(1)));
const named = (rows) => rows.map(([name, args, before]) => ({ name, args, before: before ?? (() => []) }));

test.each(named([...TASKS, ['semaphore.up']]))('$name without yield* is reported by name', ({ name, args, before }) => {
  const { message } = runWith(inTurn(before, (k) => (call(k, name, args), [])));
  expect(message).toBe(`${name}() was called without yield*, so it did nothing`);
});

test.each(named(FOR_THREADS))('$name is refused in a handler', ({ name, args }) => {
  expect(inHandler((k) => call(k, name, args)).message).toBe(
    `${name}() is for threads: an interrupt handler may not block or hold a lock`,
  );
});

test.each(named([...FOR_HANDLERS_TOO, ...QUESTIONS.map((name) => [name])]))(
  '$name works in a handler',
  ({ name, args }) => {
    expect(inHandler((k) => call(k, name, args)).report).toBe('');
  },
);

test.each(named([...FOR_HANDLERS_TOO, ['thread.unblock'], ['intr.yieldOnReturn']]))(
  '$name is refused outside a run',
  ({ name, args }) => {
    let tools;
    runWith((k) => ((tools = k), []));
    expect(() => call(tools, name, args)).toThrow(`${name}() belongs to another kernel, or to one that is not running`);
  },
);

test.each(QUESTIONS)('%s counts as a call, and brings a forgotten yield* to light', (name) => {
  const asks = (times) => (k) => Array.from({ length: times }, () => call(k, name)).slice(times);
  expect(runWith(asks(50), bootOn(1, undefined, { callLimit: 50 })).limit).toBe('calls');
  const reached = [];
  const { cause } = runWith((k) => (k.thread.yield(), call(k, name), reached.push(name), []));
  expect([cause, reached]).toEqual(['misuse', []]);
});

test("a handler's questions and calls count too, and so do a thread's calls", () => {
  const limited = () => bootOn(1, undefined, { callLimit: 50 });
  const often = (act) => () => Array.from({ length: 51 }, act);
  for (const act of [(k) => k.timer.now(), (k) => k.print('')]) {
    expect(
      runWith(
        (k) => (
          k.intr.after(
            0.5,
            often(() => act(k)),
          ),
          k.cpu.compute(1)
        ),
        limited(),
      ).limit,
    ).toBe('calls');
  }
  expect(runWith(inTurn(...Array(51).fill(computes(0))), limited()).limit).toBe('calls');
});

test('a scheduler may ask questions, but not call', () => {
  let api;
  const resultOf = (act) => bootOn(1, () => ({ threadExited: () => act(api) })).run((given) => ((api = given), []));
  expect(resultOf(({ timer }) => timer.now()).outcome).toBe('finished');
  expect(resultOf(({ print }) => print('')).message).toBe(
    'print() was called by a scheduler or a device; only threads and handlers call the kernel',
  );
});

test("a paused kernel is not brought down by a call from outside, or by its scheduler's fault there", () => {
  let api;
  const kernel = bootOn(1, () => ({ loadAvg: () => NaN }));
  kernel.start((given) => (api = given).timer.sleep(5));
  kernel.stepTo(2);
  expect(() => api.thread.yield()).toThrow('not running');
  expect(() => api.thread.getLoadAvg()).toThrow('loadAvg() of scheduler "plain" returned NaN');
  kernel.on('wake', () => api.thread.getLoadAvg());
  expect(() => kernel.step(Infinity)).toThrow('returned NaN');
  expect(kernel.step(Infinity).outcome).toBe('finished');
});

describe('with a spinlock held', () => {
  const holdingBoth = (act) => runWith(inTurn(holding('lock'), holding('spinlock'), act, (k) => k.spinlock.release()));

  test.each(named(TASKS).filter(({ name }) => /join|Within|sleep$|setLevel/.test(name)))(
    '$name is refused',
    ({ name, args }) => {
      expect(holdingBoth((k) => call(k, name, args)).message).toMatch(
        `${name}() was called with spinlock "#4" held; its holder may not block, yield, exit or turn interrupts on.`,
      );
    },
  );

  test.each(
    named(TASKS).filter(({ name }) => /signal|broadcast|^lock.release|disable|create|setPriority|Outranked/.test(name)),
  )('$name is allowed', ({ name, args }) => expect(holdingBoth((k) => call(k, name, args)).report).toBe(''));
});

describe('the place of a forgotten yield*', () => {
  const forgets = (earlier, more = (_api) => {}) =>
    function* (api) {
      for (let i = 0; i < earlier; i++) yield* api.cpu.compute(0);
      api.thread.yield();
      more(api);
    };
  const asks = ({ timer }) => timer.now();

  test.each([
    [{}, 1000],
    [{ callSites: 2 }, 2],
  ])('with %o is known for the first %i calls', (options, count) => {
    expect(run(forgets(count - 1), options).message).toMatch(/did nothing$/);
    expect(run(forgets(count), options)).toMatchObject({
      message: expect.stringMatching(/did nothing \(it is the thread's last call\)$/),
      frames: [],
    });
    expect(run(forgets(count + 1, asks), options).message).toMatch(
      /\(it is the last kernel call before the line below\)$/,
    );
  });
});

describe('arguments', () => {
  const create = (options) => (k) => k.thread.create('t', () => [], options);
  const exited = (act) => inTurn((k) => k.thread.join(k.other), act);
  const once = (act) => inTurn((k) => k.thread.yield(), act);

  test.each([
    ['thread.create(): options must be an object such as { priority: 40 }, got null', create(null)],
    ['thread.create(): nice must be an integer from -20 to 20, got -21', create({ nice: -21 })],
    ['thread.create(): a priority must be an integer from 0 to 63, got -1', create({ priority: -1 })],
    [
      'thread.create(): an affinity must list at least one CPU, such as [0]; leave it out to allow all',
      create({ affinity: [] }),
    ],
    ['thread.create(): a CPU in an affinity must be an integer from 0 to 63, got 64', create({ affinity: [0, 64] })],
    [
      'thread.create(): there is no CPU 1: the machine has only CPU 0. Run with --cpus 2, or change the affinity',
      create({ affinity: [1, 0] }),
    ],
    ['thread.create(): a name must be a string, got a function', (k) => k.thread.create(() => [])],
    ['thread.setPriority(): a priority must be an integer from 0 to 63, got 64', (k) => k.thread.setPriority(64)],
    ['thread.setNice(): nice must be an integer from -20 to 20, got 21', (k) => k.thread.setNice(21)],
    ['thread.setParams(): params must be an object such as { tickets: 50 }, got null', (k) => k.thread.setParams(null)],
    ['thread.setParams(): params must be an object such as { tickets: 50 }, got 5', (k) => k.thread.setParams(5)],
    ['thread.join(): undefined is no thread, or belongs to another kernel', (k) => k.thread.join()],
    ['thread.unblock(): 5 is no thread, or belongs to another kernel', (k) => k.thread.unblock(5)],
    ['thread.unblock(): "other" is not in thread.block()', once((k) => k.thread.unblock(k.other))],
    ['thread.block(): "main" does not hold lock "#4"; it is free', (k) => k.thread.block({ release: k.spinlock })],
    ['customLock.setHolder(): "other" is no live thread', exited((k) => k.customLock.setHolder(k.other))],
    ['customLock.setHolder(): null is no thread, or belongs to another kernel', (k) => k.customLock.setHolder(null)],
    ['cpu.compute(): ticks must be a number from 0 to 2^53, got 9007199254740992', computes(2 ** 53)],
    ['timer.sleepUntil(): the time must be a number from 0 to 2^53, got -1', (k) => k.timer.sleepUntil(-1)],
    ['timer.sleepUntil() was called with interrupts off', inTurn(deaf, (k) => k.timer.sleepUntil(1))],
    ['timer.msleep(): milliseconds must be an integer, got 0.5', (k) => k.timer.msleep(0.5)],
    ['timer.usleep(): microseconds must be an integer, got 0.5', (k) => k.timer.usleep(0.5)],
    ['timer.nsleep(): nanoseconds must be an integer, got 0.5', (k) => k.timer.nsleep(0.5)],
    ['sync.semaphore(): the value must be an integer of 0 or more, got 0.5', (k) => k.sync.semaphore(0.5)],
    ['sync.lock(): a name must be a string, got 5', (k) => k.sync.lock(5)],
    ['semaphore.downWithin(): ticks must be a number from 0 to 2^53, got NaN', (k) => k.semaphore.downWithin(NaN)],
    [
      'condition.waitWithin(): ticks must be a number from 0 to 2^53, got -1',
      inTurn(holding('lock'), (k) => k.condition.waitWithin(k.lock, -1)),
    ],
    ['lock.release(): "main" does not hold lock "#2"; it is free', (k) => k.lock.release()],
    [
      'lock.acquire(): "main" already holds lock "#2"; locks are not recursive',
      inTurn(holding('lock'), holding('lock')),
    ],
    [
      'lock.tryAcquire(): "main" already holds lock "#2"; locks are not recursive',
      inTurn(holding('lock'), (k) => k.lock.tryAcquire()),
    ],
    ['spinlock.release(): "main" does not hold lock "#4"; it is free', (k) => k.spinlock.release()],
    [
      'spinlock.acquire(): "main" already holds lock "#4"; locks are not recursive',
      inTurn(holding('spinlock'), holding('spinlock')),
    ],
    ["intr.register(): line 2 is the kernel's own", (k) => k.intr.register(2, () => {})],
    [
      'intr.register(): a handler may not block, so it must be a plain function, not a generator or async',
      (k) => k.intr.register(5),
    ],
    [
      'intr.after(): a handler may not block, so it must be a plain function, not a generator or async',
      (k) => k.intr.after(1, async () => {}),
    ],
    ['intr.after(): ticks must be a number from 0 to 2^53, got -1', (k) => k.intr.after(-1, () => {})],
    ['port(): the kernel was built without the device undefined', (k) => k.port()],
  ])('%s', (message, misstep) => {
    expect(runWith(misstep)).toMatchObject({ cause: 'misuse', message });
  });

  test('a bad affinity has a code, for tools to tell it by', () => {
    expect(runWith(create({ affinity: [3] }), bootOn(3))).toMatchObject({
      message: expect.stringContaining('the machine has CPUs 0 to 2. Run with --cpus 4'),
      error: { code: 'BAD_AFFINITY' },
    });
  });

  test("a lock that another thread holds is said to be that thread's", () => {
    const program = scripts({ a: holding('lock'), b: (k) => k.lock.release() }, {}, withTools);
    expect(run(program).message).toBe('lock.release(): "b" does not hold lock "#2"; "a" holds it');
  });

  test('a thread that waits on a semaphore cannot be unblocked', () => {
    const program = scripts({ a: (k) => k.sync.semaphore(0).down(), b: (k) => k.thread.unblock(k.thread.all()[0]) });
    expect(run(program).message).toBe('thread.unblock(): "a" is not in thread.block()');
  });

  test.each([
    ['thread.unblock(): "idle" is not in thread.block()', (k, idle) => k.thread.unblock(idle)],
    ['thread.join(): "idle" would never exit', (k, idle) => k.thread.join(idle)],
    ['customLock.setHolder(): "idle" is no live thread', (k, idle) => k.customLock.setHolder(idle)],
  ])('%s', (message, misstep) => {
    const kernel = bootOn(1);
    const idle = kernel.running;
    expect(runWith((k) => misstep(k, idle), kernel).message).toBe(message);
  });

  test("another kernel's custom lock cannot be blocked on", () => {
    let on;
    runWith((k) => ((on = k.customLock), []));
    expect(runWith(inTurn(deaf, (k) => k.thread.block({ on }))).message).toContain("on must come from this kernel's");
  });
});
