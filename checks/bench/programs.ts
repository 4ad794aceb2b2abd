import type { KernelApi, Main, Task } from '@pintos-ts/kernel-core';

/** Runs `count` threads of one body to their end. */
export function crowd(count: number, bodyFor: (api: KernelApi) => () => Task): Main {
  return function* (api) {
    const { thread } = api;
    const body = bodyFor(api);
    for (let i = 0; i < count; i++) yield* thread.create('thread', body);
    yield* thread.setPriority(0);
  };
}

export const yielding = (count: number, rounds: number): Main =>
  crowd(
    count,
    ({ thread }) =>
      function* () {
        for (let round = 0; round < rounds; round++) yield* thread.yield();
      },
  );

/** Two switches a round. */
export const pingPong = (rounds: number): Main =>
  function* ({ thread, sync }) {
    const [ping, pong] = [sync.semaphore(0), sync.semaphore(0)];
    yield* thread.create('pong', function* () {
      for (;;) {
        yield* ping.down();
        yield* pong.up();
      }
    });
    for (let round = 0; round < rounds; round++) {
      yield* ping.up();
      yield* pong.down();
    }
  };

/** Sixty threads compute for that many ticks in all. */
export const computing = (ticks: number): Main =>
  function* ({ thread, timer, cpu }) {
    for (let i = 0; i < 60; i++) yield* thread.create('thread', () => cpu.compute(ticks));
    yield* timer.sleep(ticks);
  };
