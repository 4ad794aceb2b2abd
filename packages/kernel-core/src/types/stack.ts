import type { SchedulerPlugin } from './scheduler.js';
import type { Thread } from './thread.js';

/** One level of a stack. */
export interface SchedulerClass {
  /** Its scheduler must have `withdraw`. */
  readonly plugin: SchedulerPlugin;
  /** Names the class in reasons, and in its flags: `-LABEL.flag`. Default: the plugin's name. */
  readonly label?: string;
  /** Whether a thread belongs here, if no class above takes it. The last class takes the rest, and needs none. */
  takes?(thread: Pick<Thread, 'name' | 'basePriority' | 'nice' | 'params'>): boolean;
}

export interface StackDefinition {
  readonly name: string;
  readonly description?: string;
  /** Highest first. */
  readonly classes: readonly SchedulerClass[];
}
