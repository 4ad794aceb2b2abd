import { defineKernel } from '@pintos-ts/kernel-core';
import { checksum } from '../src/log/read.js';
import { builtIn } from '../src/workloads/built-in.js';
import { durationOf, nameOf, parseWorkload, textOf } from '../src/workloads/workload.js';

// probe.c again, for the simulator, so that any scheduler plugin can stand in for a real kernel.

const MARK = 'pintos-ts probe 1 input:';
export const image = new Uint8Array(33_000);
image.set(new TextEncoder().encode(MARK));

export const emulatorFor =
  (plugin, options) =>
  async ({ image, words }) => {
    const input = new TextDecoder().decode(image.subarray(MARK.length, image.indexOf(0)));
    const workloads = input.trim().split('\n').map(parseWorkload);
    return { text: play(plugin, words.includes('-mlfqs') ? 'mlfqs' : 'priority', workloads, options), ending: 'match' };
  };

/** What the probe prints when it is run as an ordinary test. */
export const builtInLog = (plugin, policy) =>
  play(
    plugin,
    policy,
    builtIn[policy].flatMap((each) => [each, each]),
  );

export function play(plugin, policy, workloads, { frequency = 100, busyWaits = false } = {}) {
  let [text, sum] = ['', 0];
  const log = (line) => (text += `@probe ${line} #${(sum = checksum(sum, line)).toString(16).padStart(4, '0')}\n`);

  function* main({ thread, timer, sync, cpu }) {
    function* sleep(ticks) {
      if (!busyWaits) return yield* timer.sleep(ticks);
      for (const end = timer.ticks() + ticks; timer.ticks() < end; yield* thread.yield()) yield* cpu.compute(0.25);
    }

    log(`version 1 ${policy} ${frequency}`);
    for (const workload of workloads) {
      const made = (make) => Array.from({ length: 8 }, make);
      const [locks, semas, conds] = [
        made(() => sync.lock()),
        made(() => sync.semaphore(0)),
        made(() => sync.condition()),
      ];
      const now = timer.ticks();
      const start =
        policy === 'mlfqs'
          ? (Math.floor(now / frequency) + 1) * frequency + Math.floor((frequency * 4) / 5)
          : ((now + 1) & ~3) + 4;
      const create = (id) => thread.create(nameOf(id), () => body(id), { priority: workload[id].priority });

      function* body(id) {
        let gotLock = false;
        const record = (place) => {
          const figures = policy === 'mlfqs' ? [thread.getNice(), thread.getRecentCpu(), thread.getLoadAvg()] : [];
          log([id, place, timer.ticks(), thread.getPriority(), +gotLock, ...figures].join(' '));
        };
        if (id === 0) yield* sleep(start - timer.ticks());
        for (const [place, { call, arg }] of workload[id].steps.entries()) {
          const [lock, cond] = [locks[arg], conds[arg]];
          if (call === 'release' && !lock.heldByCurrentThread()) continue;
          for (let ticks = call === 'compute' ? arg : 1; ticks > 0; ticks--) {
            record(place);
            if (call === 'compute') yield* cpu.spin();
          }
          if (call === 'try') gotLock = lock.tryAcquire();
          if (call === 'create') yield* create(arg);
          if (call === 'yield') yield* thread.yield();
          if (call === 'sleep') yield* sleep(arg);
          if (call === 'priority') yield* thread.setPriority(arg);
          if (call === 'nice') yield* thread.setNice(arg);
          if (call === 'down' || call === 'up') yield* semas[arg][call]();
          if (call === 'acquire' || call === 'release') yield* lock[call]();
          if (call === 'wait' || call === 'signal' || call === 'broadcast') yield* cond[call](lock);
        }
        record(workload[id].steps.length);
      }

      log(`begin ${start} ${textOf(workload)}`);
      if (policy === 'priority') yield* thread.setPriority(0);
      yield* create(0);
      yield* sleep(start + durationOf(workload) - timer.ticks());
      log('end');
    }
    log('done');
  }

  const result = defineKernel({ schedulers: [plugin] })
    .boot([], { frequency, timeLimit: 1e5, callSites: 0 })
    .run(main);
  return result.outcome === 'panic' ? `${text}Kernel PANIC at simulator: ${result.message}\n` : text;
}
