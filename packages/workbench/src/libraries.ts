import * as fixedPoint from '@pintos-ts/fixed-point';
import * as hwTimer from '@pintos-ts/hw-timer';
import * as kernelCore from '@pintos-ts/kernel-core';
import * as pintosTests from '@pintos-ts/pintos-tests';
import * as schedClassic from '@pintos-ts/sched-classic';
import * as schedFair from '@pintos-ts/sched-fair';
import * as schedMlfqs from '@pintos-ts/sched-mlfqs';
import * as schedPriority from '@pintos-ts/sched-priority';
import * as schedRealtime from '@pintos-ts/sched-realtime';
import * as testkit from '@pintos-ts/testkit';
import * as trace from '@pintos-ts/trace';
import * as workload from '@pintos-ts/workload';

/** Lets a lone file import our packages with nothing installed beside it. */
export const libraries = {
  '@pintos-ts/fixed-point': fixedPoint,
  '@pintos-ts/hw-timer': hwTimer,
  '@pintos-ts/kernel-core': kernelCore,
  '@pintos-ts/pintos-tests': pintosTests,
  '@pintos-ts/sched-classic': schedClassic,
  '@pintos-ts/sched-fair': schedFair,
  '@pintos-ts/sched-mlfqs': schedMlfqs,
  '@pintos-ts/sched-priority': schedPriority,
  '@pintos-ts/sched-realtime': schedRealtime,
  '@pintos-ts/testkit': testkit,
  '@pintos-ts/trace': trace,
  '@pintos-ts/workload': workload,
};
