import { EventEmitter } from 'eventemitter3';
import type { KernelEvents } from '../types/events.js';
import type { Core } from './core.js';
import { Mode } from './mode.js';

type Name = keyof KernelEvents;

/** An event has a channel only while someone listens, so with `events.wake?.emit({ ... })` no other is even built. */
export type Events = { [N in Name]: Channel<KernelEvents[N]> | undefined };

export const noListeners = (): Events => ({
  create: undefined,
  switch: undefined,
  block: undefined,
  wake: undefined,
  exit: undefined,
  priority: undefined,
  params: undefined,
  acquire: undefined,
  release: undefined,
  spin: undefined,
  print: undefined,
  plot: undefined,
  warning: undefined,
  halt: undefined,
  preemptible: undefined,
  held: undefined,
});

export function listen<N extends Name>(core: Core, name: N, listener: (event: KernelEvents[N]) => void): void {
  const { events } = core;
  if (!Object.hasOwn(events, name)) {
    throw new TypeError(`there is no event "${name}"; the events are ${Object.keys(events).join(', ')}`);
  }
  const channel = (events[name] ??= new Channel(core) as Events[N]) as Channel<KernelEvents[N]>;
  channel.emitter.on('event', listener);
}

export function unlisten<N extends Name>({ events }: Core, name: N, listener: (event: KernelEvents[N]) => void): void {
  if (events[name]?.emitter.off('event', listener).listenerCount('event') === 0) events[name] = undefined;
}

/** The listeners of one event. It has an emitter to itself, because a look-up by a varying name is slow. */
class Channel<Event> {
  readonly emitter = new EventEmitter<{ event: [Event] }>();
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  emit(event: Event): void {
    const { core } = this;
    const { mode } = core;
    core.mode = Mode.Listener;
    try {
      this.emitter.emit('event', event);
    } catch (error) {
      // Throwing now would leave the step half done, and so change the schedule.
      core.listenerFailure ??= { error };
      core.stepsLeft = 0;
    }
    core.mode = mode;
  }
}
