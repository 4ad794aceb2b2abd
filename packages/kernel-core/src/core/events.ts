import { EventEmitter } from 'eventemitter3';
import type { KernelEvents } from '../types/events.js';
import { Mode, type Core } from './core.js';

type Name = keyof KernelEvents;

export class Events {
  /** Read before an event is built, so that one which no one hears costs a single test. */
  readonly wanted: Record<Name, boolean> = {
    create: false,
    switch: false,
    block: false,
    wake: false,
    exit: false,
    priority: false,
    acquire: false,
    release: false,
    print: false,
    plot: false,
    halt: false,
  };
  private readonly emitter = new EventEmitter();
  private readonly core: Core;
  private failure: { readonly error: unknown } | undefined = undefined;

  constructor(core: Core) {
    this.core = core;
  }

  on<N extends Name>(name: N, listener: (event: KernelEvents[N]) => void): void {
    if (!Object.hasOwn(this.wanted, name)) {
      throw new TypeError(`there is no event "${name}"; the events are ${Object.keys(this.wanted).join(', ')}`);
    }
    this.emitter.on(name, listener);
    this.wanted[name] = true;
  }

  off<N extends Name>(name: N, listener: (event: KernelEvents[N]) => void): void {
    if (this.emitter.off(name, listener).listenerCount(name) === 0) this.wanted[name] &&= false;
  }

  emit<N extends Name>(name: N, event: KernelEvents[N]): void {
    const { core } = this;
    const { mode } = core;
    core.mode = Mode.Listener;
    try {
      this.emitter.emit(name, event);
    } catch (error) {
      // Throwing now would leave the step half done, and so change the schedule.
      this.failure ??= { error };
      core.stepsLeft = 0;
    }
    core.mode = mode;
  }

  /** Throws what a listener threw, once it is safe to. */
  rethrow(): void {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }
}
