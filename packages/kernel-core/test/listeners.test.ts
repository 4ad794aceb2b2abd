import { describe, expect, test } from 'vitest';
import { bootOn, build, busyProgram, computes, run } from './support.js';

describe('listeners', () => {
  test('may ask questions, which do not count as calls', () => {
    let api;
    const seen = [];
    const kernel = bootOn(1, undefined, { callLimit: 2 }).on('block', () => {
      for (let i = 0; i < 3; i++) seen.push(`${api.timer.now()} ${api.thread.current().name} ${api.intr.context()}`);
    });
    const { outcome } = kernel.run((given) => (api = given).timer.sleep(1));
    expect([outcome, seen]).toEqual(['finished', Array(3).fill('0 main false')]);
  });

  test('the first error comes out at once, and only once', () => {
    const kernel = bootOn(1);
    for (const name of ['block', 'switch']) {
      kernel.on(name, ({ from }) => {
        if (!from?.isIdle) throw new Error(name);
      });
    }
    expect(() => kernel.run(({ timer }) => timer.sleep(5))).toThrow('block');
    expect([kernel.now, kernel.result]).toEqual([0, undefined]);
    expect(kernel.step(Infinity).outcome).toBe('finished');
  });

  test('an error at the halt comes out too, and the result stands', () => {
    const kernel = bootOn(1).on('halt', () => {
      throw new Error('late');
    });
    expect(() => kernel.run(busyProgram)).toThrow('late');
    expect(kernel.result).toEqual(run(busyProgram));
  });

  test('off takes one away, and is harmless if there is none', () => {
    const heard = [];
    const [first, second] = ['first', 'second'].map((word) => () => heard.push(word));
    bootOn(1)
      .off('exit', first)
      .on('exit', first)
      .off('exit', first)
      .on('exit', second)
      .on('exit', first)
      .run(computes(1));
    expect(heard).toEqual(['second', 'first']);
  });

  test('an unknown event is refused with the list of all', () => {
    expect(() => bootOn(1).on('toString', () => {})).toThrow(
      'there is no event "toString"; the events are create, switch, block, wake, exit, priority, params, acquire, release, spin, print, plot, warning, halt, preemptible, held',
    );
  });
});

test('what comes out of the run is the very thing that a listener threw, or a BootError for a token that does not fit', () => {
  function thrownBy(kernel) {
    try {
      kernel.run(function* () {});
    } catch (error) {
      return error;
    }
  }
  const mine = new Error('mine');
  const listener = () => {
    throw mine;
  };
  expect(thrownBy(build.boot().on('exit', listener))).toBe(mine);
  expect(thrownBy(build.boot([], { replay: 'r1-5-aaaaa' })).name).toBe('BootError');
});
