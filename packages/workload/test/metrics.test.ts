import fc from 'fast-check';
import { expect, test } from 'vitest';
import { workload } from './arbitrary.js';
import { run, seededSchedulers } from './support.js';

test.each(seededSchedulers)('under %s the timeline and the metrics agree', (scheduler, seed) => {
  return fc.assert(
    fc.property(workload, (data) => {
      let idledWithWork = 0;
      const onBoot = (kernel) => {
        let [since, wasWasting] = [0, false];
        const look = ({ time }) => {
          if (wasWasting) idledWithWork += time - since;
          [since, wasWasting] = [
            time,
            kernel.running.isIdle && kernel.threads().some(({ status }) => status === 'ready'),
          ];
        };
        for (const event of ['create', 'wake', 'switch', 'halt']) kernel.on(event, look);
      };
      const { outcome, timeline, threads, summary } = run(data, [`-sched=${scheduler}`], { onBoot });
      expect([outcome, idledWithWork]).toEqual(['finished', 0]);
      for (const { name, arrival, finish, turnaround, cpu, waiting, blocked, response } of threads) {
        const own = timeline.filter((stretch) => stretch.thread === name);
        expect(cpu + waiting + blocked).toBeCloseTo(turnaround, 9);
        expect(own.reduce((sum, { start, end }) => sum + end - start, 0)).toBeCloseTo(cpu, 9);
        expect(own.every(({ start, end }) => start >= arrival && end > start && end <= finish)).toBe(true);
        expect(response ?? 0).toBeLessThanOrEqual(waiting + blocked + 1e-9);
        expect(finish).toBeLessThanOrEqual(summary.end);
        expect([turnaround, cpu, waiting, blocked].join(' ')).not.toMatch(/\.\d\d/);
      }
      timeline.slice(1).forEach(({ thread, start }, i) => {
        expect(start > timeline[i].end || (start === timeline[i].end && thread !== timeline[i].thread)).toBe(true);
      });
    }),
    { seed, numRuns: 40 },
  );
});
