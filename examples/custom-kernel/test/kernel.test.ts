import { describePintosTests } from '@pintos-ts/pintos-tests/vitest';
import { expect, test } from 'vitest';
import { build, main } from '../src/index.js';

describePintosTests(build);

test("the disk's handler wakes the reader between ticks, and the CPU is never idle", () => {
  const { printed, stats } = build.boot().run(main);
  expect(printed).toEqual(['2.3: contents of sector 40', '2.65: contents of sector 41', '4.65: contents of sector 7']);
  expect(stats).toMatchObject({ idleTicks: 0, kernelTicks: 4 });
});
