import type { Thread } from '@pintos-ts/kernel-core';

const askedNices = new WeakMap<Thread, number>();

/** Call it before the scheduler hears of the change. */
export const noteAskedNice = (thread: Thread): void => void askedNices.set(thread, thread.nice);

/** The nice that a thread last set, whatever the scheduler has made of it. */
export const askedNiceOf = (thread: Thread): number => askedNices.get(thread) ?? thread.nice;
