import { describe, expect, test } from 'vitest';
import * as core from '../src/index.js';
import { defineKernel, defineScheduler } from '../src/index.js';
import { build, computes, probe, roundRobin, sharedRobin } from './support.js';

const refusal = (message) => expect.objectContaining({ name: 'BootError', message });
const flag = (name, value, more = {}) => ({ name, help: '', default: value, ...more });

test("the constants are PintOS's", () => {
  expect(core).toMatchObject({ PRI_MIN: 0, PRI_DEFAULT: 31, PRI_MAX: 63, NICE_MIN: -20, NICE_MAX: 20 });
});

describe('options', () => {
  const shown = ({ frequency, cpus, switchCost, migrationCost }) => [frequency, cpus, switchCost, migrationCost];

  test('come from the boot, or else the build, or else the defaults', () => {
    const tuned = defineKernel({
      schedulers: [sharedRobin()],
      frequency: 19,
      cpus: 64,
      switchCost: 1e6,
      migrationCost: 2,
    });
    expect(shown(build.boot())).toEqual([100, 1, 0, 0]);
    expect(shown(tuned.boot())).toEqual([19, 64, 1e6, 2]);
    expect(shown(tuned.boot([], { frequency: 1000, cpus: 2, switchCost: 0, migrationCost: 0 }))).toEqual([
      1000, 2, 0, 0,
    ]);
  });

  test.each([
    [{ threadLimit: 1 }, { threadLimit: 2 }, ({ thread }) => thread.create('t', () => [])],
    [{ timeLimit: 0.01 }, { timeLimit: Infinity }, computes(2)],
    [{ callLimit: 1 }, { callLimit: Infinity }, ({ timer }) => timer.sleep(timer.now())],
  ])('the limit %o of a build holds until a boot lifts it', (limit, lifted, program) => {
    const limited = defineKernel({ schedulers: [roundRobin()], ...limit });
    expect(limited.boot().run(program).outcome).not.toBe('finished');
    expect(limited.boot([], lifted).run(program).outcome).toBe('finished');
  });

  test("a build's callSites and idleLimit are the defaults too, and devices know the frequency", () => {
    const holdsBack = sharedRobin((host, ready) => ({
      pick: () => (host.cpus === 1 ? ready.pop() : undefined),
      tick() {},
    }));
    const tuned = defineKernel({
      schedulers: [holdsBack],
      devices: [probe],
      callSites: 0,
      idleLimit: 7,
      frequency: 50,
    });
    const { message, printed } = tuned.boot().run(function* ({ thread, port, print }) {
      print(port(probe).frequency);
      thread.yield();
    });
    expect([printed, message]).toEqual([['50'], expect.stringContaining('last call')]);
    expect(tuned.boot([], { cpus: 2 }).run(computes(1)).stats.time).toBe(7);
  });

  test.each([
    [{ frequency: 18 }, 'frequency must be an integer from 19 to 1000, got 18'],
    [{ frequency: 1001 }, 'frequency must be an integer from 19 to 1000, got 1001'],
    [{ threadLimit: 0 }, 'threadLimit must be an integer of 1 or more, got 0'],
    [{ threadLimit: Infinity }, 'threadLimit must be an integer of 1 or more, got Infinity'],
    [{ callLimit: 0 }, 'callLimit must be an integer of 1 or more, got 0'],
    [{ callSites: -1 }, 'callSites must be an integer of 0 or more, got -1'],
    [{ idleLimit: 1.5 }, 'idleLimit must be an integer of 1 or more, got 1.5'],
    [{ cpus: '2' }, 'cpus must be an integer from 1 to 64, got "2"'],
    [{ switchCost: '1' }, 'switchCost must be a number of ticks from 0 to 1,000,000, got "1"'],
    [{ migrationCost: 1e6 + 1 }, 'migrationCost must be a number of ticks from 0 to 1,000,000, got 1000001'],
    [{ timeLimit: 0 }, 'timeLimit must be positive, got 0'],
    [{ timeLimit: '1' }, 'timeLimit must be positive, got "1"'],
  ])('%o is refused, in a build and at a boot', (options, message) => {
    expect(() => defineKernel({ schedulers: [roundRobin()], ...options })).toThrow(refusal(message));
    expect(() => build.boot([], options)).toThrow(refusal(message));
  });
});

describe('flags', () => {
  let seen;
  const flags = [flag('rate', 0.5), flag('least', 1, { min: 1, integer: true }), flag('text', '')];
  const tuned = roundRobin((host) => void (seen = flags.map((each) => host.flag(each))), {
    name: 'tuned',
    aliases: ['t'],
    flags,
  });
  const three = defineKernel({ schedulers: [roundRobin(), tuned, roundRobin(undefined, { name: 'mlfqs' })] });

  test('may be fractions, negative, at their least, or of several lines, and the last one given counts', () => {
    three.boot(['-sched=t', '-rate=1', '-rate=-2.5', '-least=1', '-text=a\nb']);
    expect(seen).toEqual([-2.5, 1, 'a\nb']);
  });

  test('may name one scheduler twice, in different ways', () => {
    const names = [[], ['-sched=t', '-sched=tuned'], ['-mlfqs', '-sched=mlfqs', '-q']].map(
      (each) => three.schedulerFor(each).name,
    );
    expect(names).toEqual(['plain', 'tuned', 'mlfqs']);
  });

  test.each([
    ['-q', 'flags must be an array such as [\'-mlfqs\'], got "-q"'],
    [['x-q'], '"x-q" is no flag: write -name or -name=value'],
    [['-'], '"-" is no flag: write -name or -name=value'],
    [['-q=1'], '-q takes no value, got "1"'],
    [['-mlfqs='], '-mlfqs takes no value, got ""'],
    [['-rs'], '-rs needs a value: write -rs=VALUE'],
    [['-rs= '], '-rs needs a value: write -rs=VALUE'],
    [['-rs=4294967296'], '-rs must be an integer from 0 to 4294967295, got 4294967296'],
    [['-sched=t', '-rate=Infinity'], '-rate must be a number, got "Infinity"'],
    [['-sched=t', '-text'], '-text needs a value: write -text=VALUE'],
    [['-sched=t', '-q', '-mlfqs'], '-sched=t and -mlfqs choose different schedulers'],
    [['-sched=plan'], 'unknown scheduler "plan". Did you mean "plain"? This kernel has plain, tuned, t, mlfqs'],
    [['-rat=1'], 'unknown flag -rat. Did you mean -rate?'],
    [['-t'], 'unknown flag -t. Did you mean -sched=t?'],
  ])('%j is refused', (given, message) => {
    expect(() => three.boot(given)).toThrow(refusal(message));
  });

  test("are dealt with the kernel's own to all, and each scheduler's choice last", () => {
    expect(three.dealFlags(['-mlfqs', '-rs=1', '-rate=2', '-jitter=3'], ['t', 'plain'])).toEqual([
      ['-rs=1', '-rate=2', '-jitter=3', '-sched=tuned'],
      ['-rs=1', '-jitter=3'],
    ]);
  });

  test('are checked as they are dealt', () => {
    expect(() => three.dealFlags(['-least=0'], ['tuned'])).toThrow(refusal('-least must be at least 1, got 0'));
    expect(() => three.dealFlags(['-rate=1'], ['plain', 'plain'])).toThrow(
      refusal('-rate is a flag of tuned, not of plain'),
    );
    expect(() => three.dealFlags([], ['none'])).toThrow('unknown scheduler "none"');
  });
});

test('a build and a kernel keep copies of the lists that they were given', () => {
  const [schedulers, devices, flags] = [[roundRobin()], [probe], ['-q']];
  const copied = defineKernel({ schedulers, devices });
  schedulers.length = devices.length = 0;
  const kernel = copied.boot(flags);
  flags.length = 0;
  expect([copied.schedulers.length, kernel.flags, copied.boot().flags]).toEqual([1, ['-q'], []]);
  expect(kernel.run(({ port }) => (port(probe), [])).outcome).toBe('finished');
});

describe('a plugin', () => {
  const { create } = roundRobin();
  const needsName = (what, got) =>
    `${what} needs a name that is a letter and then letters, digits, "-", "_" or "."; got ${got}`;

  test.each([
    [undefined, 'a scheduler plugin needs a name and a create() method'],
    [{ name: 'p' }, 'a scheduler plugin needs a name and a create() method'],
    [{ create }, needsName('a scheduler', 'undefined')],
    [{ create, name: '1st' }, needsName('a scheduler', '"1st"')],
    [{ create, name: 'p', aliases: ['a b'] }, needsName('a scheduler', '"a b"')],
    [{ create, name: 'p', aliases: 'a' }, 'the aliases and flags of scheduler "p" must be arrays'],
    [{ create, name: 'p', flags: {} }, 'the aliases and flags of scheduler "p" must be arrays'],
    [{ create, name: 'p', flags: [null] }, needsName('a flag of scheduler "p"', 'undefined')],
    [{ create, name: 'p', flags: [flag('-x', 1)] }, needsName('a flag of scheduler "p"', '"-x"')],
    [
      { create, name: 'p', flags: [flag('x')] },
      'flag -x of scheduler "p" needs a default: false, a number or a string',
    ],
    [{ create, name: 'p', flags: [flag('x', 1), flag('x', 2)] }, 'scheduler "p" declares -x twice'],
    ...['q', 'sched', 'mlfqs', 'rs', 'jitter'].map((name) => [
      { create, name: 'p', flags: [flag(name, 1)] },
      `scheduler "p" claims -${name}, which is the kernel's own flag`,
    ]),
  ])('is refused, when it is defined or built in: %#', (plugin, message) => {
    expect(() => defineScheduler(plugin)).toThrow(refusal(message));
    expect(() => defineKernel({ schedulers: [plugin] })).toThrow(refusal(message));
  });

  test("comes in a list, and may not have another's name as an alias", () => {
    expect(() => defineKernel({ schedulers: roundRobin() })).toThrow('a kernel needs at least one scheduler');
    const schedulers = [roundRobin(), roundRobin(undefined, { name: 'A-z_0.9', aliases: ['plain'] })];
    expect(() => defineKernel({ schedulers })).toThrow('two schedulers are named "plain"');
  });

  const bootWith = (hooks) => () => defineKernel({ schedulers: [{ name: 'p', create: hooks }] }).boot();
  const basics = { enqueue() {}, pick() {} };

  test.each([
    [undefined, 'must return an object with a method enqueue()'],
    [{ pick() {} }, 'must return an object with a method enqueue()'],
    [{ ...basics, sliceClock: 'wall' }, `returned the sliceClock "wall"; it must be 'ticks' or 'cpu'`],
  ])('that creates %o is refused', (hooks, fault) => {
    expect(bootWith(() => hooks)).toThrow(refusal(`create() of scheduler "p" ${fault}`));
  });

  test.each([
    ...['sliceClock', 'sliceClockFor', 'shouldPreempt', 'threadCreated', 'threadBlocked', 'threadExited'],
    ...['priorityRequested', 'niceChanged', 'lockWaited', 'lockAcquired', 'lockReleased'],
  ])('that misspells %s by one letter is refused', (name) => {
    for (const slip of [name.slice(1), `${name}s`, `x${name.slice(1)}`]) {
      expect(bootWith(() => ({ ...basics, [slip]() {} }))).toThrow(
        `returned "${slip}", which the kernel would ignore. Did you mean "${name}"?`,
      );
    }
  });

  test('may have helpers: near a short name, two letters from a long one, or beside the real hook', () => {
    const helpers = { change: 1, ticks: 1, lockWanted2: 1, niceChange: 1, niceChanged() {} };
    expect(bootWith(() => ({ ...basics, ...helpers }))).not.toThrow();
  });

  test('whose create() throws is named, with the place if there is one', () => {
    const throwing = (cause) =>
      bootWith(() => {
        throw cause;
      });
    const cause = new Error('oops');
    const message = expect.stringMatching(
      /^create\(\) of scheduler "p" threw: oops \(at .*options\.test\.ts:\d+:\d+\)+$/,
    );
    expect(throwing(cause)).toThrow(expect.objectContaining({ name: 'BootError', message, cause }));
    expect(throwing(undefined)).toThrow(refusal('create() of scheduler "p" threw: undefined'));
  });

  test('that is for one CPU is named', () => {
    expect(() => build.boot([], { cpus: 2 })).toThrow(/^scheduler "plain" does not say that it handles several CPUs/);
  });
});

test.each([
  [{ ...probe, line: 2 }, 'cannot attach "probe": device "probe" wants line 2'],
  [undefined, 'cannot attach undefined: '],
])('a device that cannot be attached is named: %#', (device, words) => {
  expect(() => defineKernel({ schedulers: [roundRobin()], devices: [device] }).boot()).toThrow(
    expect.objectContaining({ name: 'BootError', message: expect.stringContaining(words), cause: expect.any(Error) }),
  );
});
