import { describe, expect, test } from 'vitest';
import { bootOn, computes, inTurn, jobs, logging, scripts, wordFor } from './support.js';

/** Runs a program, and lists the events of those names with every field of their payloads. */
function eventsOf(names, program, kernel = bootOn(1)) {
  const events = [];
  for (const name of names) {
    kernel.on(name, ({ time, ...fields }) => {
      const words = Object.keys(fields)
        .sort()
        .map((key) => `${key}=${wordFor(fields[key])}`);
      events.push([time, name, ...words].join(' '));
    });
  }
  kernel.run(program);
  return events;
}

const later = (...calls) => inTurn(computes(0.5), ...calls);

describe('payloads', () => {
  test('create names the creator, which main and arrivals lack', () => {
    const maker = later((k) => k.thread.create('child', () => []));
    expect(eventsOf(['create'], maker)).toEqual([
      '0 create creator=undefined thread=main',
      '0.5 create creator=main thread=child',
    ]);
    expect(eventsOf(['create'], jobs({ a: 9, b: 1 }, { b: { at: 2.5 } }))[1]).toBe(
      '2.5 create creator=undefined thread=b',
    );
  });

  test('switch names both threads, the reason and the CPU', () => {
    expect(eventsOf(['switch'], jobs({ a: 1.5, b: 0.5 }), bootOn(2))).toEqual([
      '0 switch cpu=0 from=idle overhead=0 reason=idle to=a',
      '0 switch cpu=1 from=idle overhead=0 reason=idle to=b',
      '0.5 switch cpu=1 from=b overhead=0 reason=exited to=idle',
      '1.5 switch cpu=0 from=a overhead=0 reason=exited to=idle',
    ]);
  });

  test('there is no switch when the same thread is picked again', () => {
    expect(
      eventsOf(
        ['switch'],
        inTurn(computes(9), (k) => k.thread.yield()),
      ),
    ).toHaveLength(1);
  });

  test('wake names the waker, unless the timer or a handler woke the thread', () => {
    const down = (k) => k.semaphore.down();
    const sleeper = inTurn(
      down,
      down,
      (k) => k.timer.sleep(2),
      (k) => k.thread.join(k.thread.all()[1]),
    );
    const waker = later(
      (k) => k.semaphore.up(),
      (k) => (k.intr.after(1, () => k.semaphore.up()), k.timer.sleep(9)),
    );
    const program = scripts({ sleeper, waker }, {}, ({ sync }) => ({ semaphore: sync.semaphore(0) }));
    expect(eventsOf(['wake'], program)).toEqual([
      '0.5 wake by=waker thread=sleeper',
      '1.5 wake by=undefined thread=sleeper',
      '3 wake by=undefined thread=sleeper',
      '9 wake by=undefined thread=waker',
      '9 wake by=waker thread=sleeper',
    ]);
  });

  test.each([1, 2])('on %i CPUs, a sleeper that wakes while the scheduler hears ticks has no waker', (cpus) => {
    const program = scripts({ sleeper: (k) => k.timer.sleep(2), hog: computes(9) });
    const kernel = bootOn(cpus, () => ({ tick() {} }));
    expect(eventsOf(['wake'], program, kernel)).toEqual(['2 wake by=undefined thread=sleeper']);
  });

  test('block, priority, params, acquire, release and exit', () => {
    const program = function* ({ sync, thread, cpu, timer }) {
      const lock = sync.lock('l');
      yield* cpu.compute(0.5);
      lock.tryAcquire();
      for (const priority of [31, 5, 5]) yield* thread.setPriority(priority);
      thread.setParams({ a: 1 });
      yield* timer.sleep(2);
      yield* lock.release();
    };
    expect(eventsOf(['block', 'priority', 'params', 'acquire', 'release', 'exit'], program)).toEqual([
      '0.5 acquire lock=l thread=main',
      '0.5 priority from=31 thread=main to=5',
      '0.5 params thread=main',
      '0.5 block thread=main',
      '2 release lock=l thread=main',
      '2 exit thread=main',
    ]);
  });

  test('a spinlock goes from its holder straight to the spinner', () => {
    const holder = inTurn(
      (k) => k.lock.acquire(),
      computes(1),
      (k) => k.lock.release(),
    );
    const program = scripts({ a: holder, b: later(holder) }, {}, ({ sync }) => ({ lock: sync.spinlock('s') }));
    const kinds = [];
    const kernel = bootOn(2).on('spin', ({ lock }) => kinds.push(lock.kind, lock.spins, lock.holder.name));
    expect(eventsOf(['acquire', 'spin', 'release', 'block'], program, kernel)).toEqual([
      '0 acquire lock=s thread=a',
      '0.5 spin lock=s thread=b',
      '1 release lock=s thread=a',
      '1 acquire lock=s thread=b',
      '2 release lock=s thread=b',
    ]);
    expect(kinds).toEqual(['lock', true, 'a']);
  });

  test("print has every line of the console, and a thread only for a thread's own", () => {
    const program = later((k) => (k.print('one\ntwo'), k.intr.after(0.25, () => k.print('three')), k.cpu.compute(1)));
    const kernel = bootOn(1);
    const lines = [];
    kernel.on('print', ({ text }) => lines.push(text));
    expect(eventsOf(['print'], program, kernel).slice(3, 8)).toEqual([
      "0 print text=Executing 'main': thread=undefined",
      '0.5 print text=one thread=main',
      '0.5 print text=two thread=main',
      '0.75 print text=three thread=undefined',
      "1.5 print text=Execution of 'main' complete. thread=undefined",
    ]);
    expect([kernel.result.output, kernel.result.printed]).toEqual([`${lines.join('\n')}\n`, ['one', 'two', 'three']]);
  });

  test("plot passes on the scheduler's value, for a thread or for the system", () => {
    const hooks = (host) => ({ tick: (running) => (host.plot('own', 2, running), host.plot('all', 3)) });
    expect(eventsOf(['plot'], computes(1), bootOn(1, hooks))).toEqual([
      '1 plot name=own thread=main value=2',
      '1 plot name=all thread=undefined value=3',
    ]);
    expect(bootOn(1, hooks).run(computes(1)).outcome).toBe('finished');
  });

  test('warning has its time', () => {
    const [event] = eventsOf(
      ['warning'],
      later((k) => k.thread.create('t', () => [], { nicer: 1 })),
    );
    expect(event).toMatch(/^0.5 warning message=.*"nicer"/);
  });

  test.each([
    ['finishes', computes(1.5)],
    ['deadlocks', inTurn(computes(1.5), (k) => k.sync.semaphore(0).down())],
    ['panics', inTurn(computes(1.5), computes(-1))],
  ])('halt comes once, with the result, when a run %s', (_, program) => {
    const heard = [];
    const kernel = bootOn(1).on('halt', (event) => heard.push(event));
    const result = kernel.run(program);
    expect(kernel.step()).toBe(result);
    expect(heard).toEqual([{ time: 1.5, result }]);
  });
});

describe('what a listener sees', () => {
  const holding = (k) => k.lock.acquire();
  test.each([
    ['semaphore', (k) => k.sync.semaphore(0, 's').down(), 'semaphore s undefined', 'blocked'],
    ['timed semaphore', (k) => k.sync.semaphore(0, 's').downWithin(2), 'semaphore s 2.5', 'blocked'],
    ['lock', (k) => k.held.acquire(), 'lock held undefined', 'blocked'],
    ['condition', inTurn(holding, (k) => k.sync.condition('c').wait(k.lock)), 'condition c undefined', 'blocked'],
    [
      'timed condition',
      inTurn(holding, (k) => k.sync.condition('c').waitWithin(k.lock, 2)),
      'condition c 2.5',
      'blocked',
    ],
    ['join', (k) => k.thread.join(k.thread.all()[0]), 'condition end of holder undefined', 'blocked'],
    [
      'block',
      inTurn(
        (k) => k.intr.disable(),
        (k) => k.thread.block(),
      ),
      'undefined undefined undefined',
      'blocked',
    ],
    ['sleep', (k) => k.timer.sleep(2), 'undefined undefined 2', 'slept'],
    ['sleepUntil', (k) => k.timer.sleepUntil(2.25), 'undefined undefined 2.25', 'slept'],
  ])('a thread that blocks in a %s says why, until it wakes', (_, wait, why, reason) => {
    const seen = [];
    const look = ({ thread: { name, status, waitingOn, wakeTick } }) =>
      name === 'waiter' && seen.push(`${status} ${waitingOn?.kind} ${waitingOn?.name} ${wakeTick}`);
    const holder = inTurn(
      (k) => k.held.acquire(),
      (k) => k.timer.sleep(5),
      (k) => k.held.release(),
    );
    const share = ({ sync }) => ({ lock: sync.lock(), held: sync.lock('held') });
    bootOn(1)
      .on('block', look)
      .on('wake', look)
      .on('switch', ({ from, reason }) => from.name === 'waiter' && seen.push(reason))
      .run(scripts({ holder, waiter: later(wait) }, {}, share));
    expect(seen.slice(0, 2)).toEqual([`blocked ${why}`, reason]);
    expect(seen.slice(2, 3)).toEqual(seen.length > 2 ? ['ready undefined undefined undefined'] : []);
  });

  test('statuses, holders and the list of threads are already as the event says', () => {
    const kernel = bootOn(1);
    const seen = [];
    for (const name of ['create', 'exit'])
      kernel.on(name, ({ thread }) => seen.push(`${thread.status} ${kernel.threads().length}`));
    for (const name of ['acquire', 'release']) kernel.on(name, ({ lock }) => seen.push(`${lock.holder?.name}`));
    kernel.on('switch', ({ from, to }) => seen.push(`${from.status} ${to.status} ${to.cpu} ${kernel.running === to}`));
    kernel.run(function* ({ sync }) {
      for (const lock of [sync.lock(), sync.spinlock()])
        yield* inTurn(
          () => lock.acquire(),
          () => lock.release(),
        )();
    });
    expect(seen).toEqual(['ready 1', 'blocked running 0 true', 'main', 'undefined', 'main', 'undefined', 'dying 0']);
  });

  test('no priority of a thread before its create or after its exit', () => {
    const hooks = (host, ready) => ({
      threadCreated: (thread) => host.setPriority(thread, 10),
      enqueue: (thread) => (host.setPriority(thread, 20), ready.push(thread)),
      threadExited: (thread) => host.setPriority(thread, 30),
    });
    expect(eventsOf(['create', 'priority', 'exit'], () => [], bootOn(1, hooks))).toEqual([
      '0 create creator=undefined thread=main',
      '0 priority from=10 thread=main to=20',
      '0 exit thread=main',
    ]);
  });

  test('listeners hear of a thing before the scheduler does, but of a wake-up after it', () => {
    const log = [];
    const names = ['enqueue', 'slice', 'threadBlocked', 'threadExited', 'lockAcquired', 'lockReleased'];
    const kernel = bootOn(
      1,
      logging(log, names, () => ({ slice: () => 4 })),
    );
    for (const name of ['create', 'switch', 'block', 'wake', 'exit', 'acquire', 'release'])
      kernel.on(name, () => log.push(`- ${name}`));
    kernel.run(function* ({ sync, timer }) {
      const lock = sync.lock();
      yield* lock.acquire();
      yield* timer.sleep(1);
      yield* lock.release();
    });
    expect(log.map((entry) => entry.split(' ')[1])).toEqual([
      ...['create', 'enqueue', 'switch', 'slice', 'acquire', 'lockAcquired', 'block', 'threadBlocked', 'switch'],
      ...['enqueue', 'wake', 'switch', 'slice', 'release', 'lockReleased', 'exit', 'threadExited'],
    ]);
  });
});
