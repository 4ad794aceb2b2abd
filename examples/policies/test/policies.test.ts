import { priority } from '@pintos-ts/sched-priority';
import { verify } from '@pintos-ts/testkit';
import { expect, test } from 'vitest';
import bandwidth from '../src/bandwidth.js';
import ceiling from '../src/ceiling.js';
import realtimeOverFair from '../src/realtime-over-fair.js';
import { finishes, holding } from './support.js';

test.each([bandwidth, ceiling, realtimeOverFair])('$name keeps the contract', (plugin) => {
  expect(verify(plugin, { runs: 40 }).report).toBe('');
});

test.each([1, 2])('on %i CPUs a thread gets its quota in each window, though the CPU idles', (cpus) => {
  const threads = ({ cpu }) => ({
    limited: [{ params: { quota: 2.5 } }, () => cpu.compute(9)],
    free: [{}, () => cpu.compute(6)],
  });
  expect(finishes(bandwidth, threads, [], { cpus })).toEqual({ free: cpus === 1 ? 8.5 : 6, limited: 31.5 });
});

test('ceilings prevent the deadlock that donation allows', () => {
  const threads = (api) => {
    const [a, b] = ['a', 'b'].map((name) => api.sync.lock(name, { ceiling: 40 }));
    return {
      low: [{ priority: 10 }, holding(api, 2, a, b)],
      high: [{ priority: 40, at: 1 }, holding(api, 2, b, a)],
      urgent: [{ priority: 50, at: 1.5 }, () => api.cpu.compute(1)],
    };
  };
  expect(finishes(priority(), threads)).toBe('deadlock');
  expect(finishes(ceiling, threads)).toEqual({ urgent: 2.5, high: 9, low: 9 });
});

test('a real-time waiter lifts a fair holder over other real-time work, and only until it lets go', () => {
  const threads = (api) => {
    const bus = api.sync.lock('bus');
    function* holder() {
      yield* holding(api, 3, bus)();
      yield* api.cpu.compute(1);
    }
    return {
      holder: [{}, holder],
      medium: [{ priority: 40, at: 1 }, () => api.cpu.compute(20)],
      high: [{ priority: 50, at: 2 }, holding(api, 1, bus)],
    };
  };
  expect(finishes(realtimeOverFair, threads)).toEqual({ high: 5, medium: 24, holder: 25 });
});

test('fair threads share by nice what real-time work leaves, and move off a CPU that it holds', () => {
  const threads = ({ cpu }) => ({
    realtime: [{ priority: 40 }, () => cpu.compute(100)],
    nice: [{ nice: 5 }, () => cpu.compute(20)],
    plain: [{}, () => cpu.compute(20)],
  });
  expect(finishes(realtimeOverFair, threads)).toEqual({ realtime: 100, plain: 126, nice: 140 });
  expect(finishes(realtimeOverFair, threads, [], { cpus: 2 })).toEqual({ realtime: 100, nice: 34, plain: 40 });
});
