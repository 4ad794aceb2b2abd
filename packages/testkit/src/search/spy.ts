import type { Scheduler, SchedulerHost, SchedulerPlugin } from '@pintos-ts/kernel-core';

export type Method = Exclude<keyof Scheduler, 'sliceClock' | 'withdraw'>;

/** Every method that the kernel calls, and whether it uses the answer. */
export const ANSWERS: Readonly<Record<Method, boolean>> = {
  enqueue: false,
  pick: true,
  slice: true,
  sliceClockFor: true,
  shouldPreempt: true,
  tick: false,
  charge: false,
  threadCreated: false,
  threadBlocked: false,
  threadExited: false,
  priorityRequested: false,
  niceChanged: false,
  waitKey: true,
  lockWaited: false,
  lockAcquired: false,
  lockReleased: false,
  loadAvg: true,
  recentCpu: true,
};

/** Stands between the kernel and a scheduler. */
export interface Spy {
  /** Methods to hear of even if the scheduler lacks them. They then answer nothing, which the kernel takes as no. */
  readonly extraMethods?: readonly Method[];
  /** Before the scheduler is created. The host is this boot's own, so it can be changed in place. */
  booting(host: SchedulerHost): void;
  booted(scheduler: Scheduler): void;
  /** Must pass the call on with `forward`, and return its answer. */
  relay(method: Method, args: unknown[], forward: () => unknown): unknown;
}

/** The same plugin, with every call from the kernel going through the spy. */
export function spiedOn(plugin: SchedulerPlugin, spy: Spy): SchedulerPlugin {
  function create(host: SchedulerHost): Scheduler {
    spy.booting(host);
    const scheduler = plugin.create(host);
    spy.booted(scheduler);
    const isHeard = (method: Method): boolean =>
      scheduler?.[method] !== undefined || !!spy.extraMethods?.includes(method);
    const relayOf =
      (method: Method) =>
      (...args: unknown[]): unknown =>
        spy.relay(method, args, () =>
          (scheduler[method] as ((...args: unknown[]) => unknown) | undefined)?.apply(scheduler, args),
        );
    const relays = (Object.keys(ANSWERS) as Method[])
      .filter(isHeard)
      .map((method) => [method, relayOf(method)] as const);
    // Its other members go along, so that the kernel sees a misspelt method.
    return { ...scheduler, ...Object.fromEntries(relays), sliceClock: scheduler?.sliceClock };
  }
  const { name, aliases, flags, multiCpu } = plugin;
  return { name, aliases, flags, multiCpu, create };
}
