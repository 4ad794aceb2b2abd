import { describe, expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { bootStack } from './stack-support.js';
import { computes, inTurn, jobs, logging, roundRobin, scripts } from './support.js';

describe('what a class sees', () => {
  test('every birth and tick, but only its own threads run, block and exit', () => {
    const log = [];
    const names = ['threadCreated', 'enqueue', 'tick', 'charge', 'threadBlocked', 'threadExited'];
    const script = inTurn(computes(1), (k) => k.timer.sleep(1));
    bootStack({ low: logging(log, names) }).run(function* (api) {
      yield* api.thread.create('A', () => script(api), { nice: 1 });
      yield* api.cpu.compute(1);
      yield* api.timer.sleep(1);
    });
    expect(log).toEqual([
      ...['0 threadCreated main undefined {}', '0 enqueue main created', '0 threadCreated A main {"nice":1}'],
      ...['0 enqueue main outranked', '1 tick undefined', '2 charge main 1', '2 tick main', '2 threadBlocked main'],
      ...['3 tick undefined', '3 enqueue main woken', '3 threadExited main'],
    ]);
  });

  test("its own data, also of a thread's creator", () => {
    const seen = [];
    const keeps = (word) => () => ({
      threadCreated: (thread, creator) => (seen.push(creator?.data), `${word} ${thread.id}`),
    });
    bootStack({ top: keeps('top'), low: keeps('low') }).run(({ thread }) => thread.create('t', () => []));
    expect(seen).toEqual([undefined, undefined, 'top 1', 'low 1']);
  });

  test("every field of a thread, and another class's thread as blocked until it dies", () => {
    const views = {};
    const keeps = (name) => () => ({ threadCreated: (thread) => void (views[name] = thread) });
    const kernel = bootStack({ cpus: 2, top: keeps('top'), low: keeps('low') });
    const options = { a: { priority: 7, nice: 3, params: { x: 1 }, affinity: [1] } };
    const a = inTurn(computes(2.5), (k) => k.sync.semaphore(0, 's').downWithin(2));
    kernel.start(scripts({ a }, options));
    kernel.stepTo(1);
    expect([views.low.status, views.top.status]).toEqual(['running', 'blocked']);
    kernel.stepTo(3);
    const fields = {
      id: 1,
      name: 'a',
      isIdle: false,
      basePriority: 7,
      ...options.a,
      ticks: 2,
      cpuTime: 2.5,
      wakeTick: 4.5,
      cpu: 1,
    };
    for (const view of [views.top, views.low]) {
      expect(Object.fromEntries(Object.keys(fields).map((key) => [key, view[key]]))).toEqual(fields);
      expect(view.waitingOn.name).toBe('s');
    }
    kernel.step(Infinity);
    expect([views.low.status, views.top.status, views.top.waitingOn]).toEqual(['dying', 'dying', undefined]);
  });

  test('the machine through its host, with only its own threads counted as ready', () => {
    const seen = [];
    const low = (host) => ({
      threadCreated: () => 'low',
      tick() {
        const data = [...host.threads()].map((thread) => thread.data).join();
        const running = `${host.runningOn(1).name} ${host.runningOn(1).data}`;
        seen.push(
          [
            host.frequency,
            host.cpus,
            host.cpu,
            host.closesTick,
            host.ticks,
            host.now,
            host.readyCount,
            data,
            running,
          ].join(' '),
        );
      },
    });
    bootStack({ cpus: 2, frequency: 50, low }).run(jobs({ A: 1.5, B: 1.5, C: 0, a: 0 }));
    expect(seen).toEqual(['50 2 0 false 1 1 1 low,low,low,low B low', '50 2 1 true 1 1 1 low,low,low,low B low']);
  });

  test("another class's thread on its CPU, also after it was asked about a preemption", () => {
    const seen = new Set();
    const low = (host) => ({ shouldPreempt: () => false, tick: () => seen.add(host.runningOn(0).name) });
    bootStack({ cpus: 2, low }).run(jobs({ A: 3.5, a: 3.5, b: 0 }));
    expect([...seen]).toEqual(['A']);
  });

  test("the kernel's random numbers, and its plots of the kernel's own threads", () => {
    let [bare, stacked] = [0, 1];
    defineKernel({ schedulers: [roundRobin((host) => void (bare = host.random()))] }).boot();
    const low = (host) => (
      (stacked = host.random()),
      { tick: (running) => (host.plot('own', 1, running), host.plot('all', 2)) }
    );
    const kernel = bootStack({ low });
    const plots = [];
    kernel
      .on('plot', ({ name, value, thread }) => plots.push([name, value, thread && thread === kernel.running]))
      .run(computes(1));
    expect([stacked, ...plots]).toEqual([bare, ['own', 1, true], ['all', 2, undefined]]);
  });

  test('load average and recent CPU come from the first class that keeps them', () => {
    const program = ({ thread, print }) => (print(`${thread.getLoadAvg()} ${thread.getRecentCpu()}`), []);
    const keeps = (load) => () => ({
      threadCreated: () => load + 1,
      loadAvg: () => load,
      recentCpu: ({ data }) => data,
    });
    const readings = (classes) => {
      const kernel = bootStack(classes);
      return `${kernel.hasLoadAvg} ${kernel.run(program).printed}`;
    };
    expect(readings({ top: keeps(10), low: keeps(20) })).toBe('true 10 11');
    expect(readings({ low: keeps(20) })).toBe('true 20 21');
    expect(readings({ top: () => ({ loadAvg: () => 5 }) })).toBe('true 5 0');
    expect(readings({ low: () => ({ recentCpu: () => 5 }) })).toMatch(/ 0 5$/);
    expect(readings({})).toBe('false 0 0');
  });

  test('quiet ticks are jumped over unless a class hears them', () => {
    const kernel = bootStack({ top: () => ({ tick: undefined }) });
    kernel.start(({ timer }) => timer.sleep(1e6));
    expect(kernel.step(20)?.outcome).toBe('finished');
  });
});
