import { BootError } from '../boot/boot-error.js';
import { checkPlugins, defineScheduler, ONE_CPU_CLASS } from '../boot/plugins.js';
import { show } from '../report/text.js';
import type { SchedulerPlugin } from '../types/scheduler.js';
import type { SchedulerClass, StackDefinition } from '../types/stack.js';
import { flagOfClass, Level } from './level.js';
import { stackedScheduler } from './scheduler.js';
import type { Member } from './views.js';

/**
 * Stacks schedulers as classes, highest first. It handles several CPUs if every class says that it does.
 *
 * - A thread runs only if no higher class has one for that CPU, and higher classes come first in wait queues.
 * - A thread that holds up a higher class, through a lock or a chain of them, runs in that class until it lets go.
 * - Each class has its own `thread.data`, priorities and kind of slice, and its flags are `-LABEL.flag`.
 * - Every class hears of each new thread, tick and lock. To a class, a thread that is in another looks blocked, and only
 *   the class that runs a thread hears of its exit.
 * - Each scheduler needs `withdraw`, after which it should treat the thread as blocked.
 */
export function stackSchedulers({ name, description, classes }: StackDefinition): SchedulerPlugin {
  if (!Array.isArray(classes) || classes.length === 0)
    throw new BootError(`stack ${show(name)} needs a list of classes`);
  const labelled = classes.map((each: SchedulerClass) => ({ ...each, label: each.label ?? each.plugin?.name }));
  for (const [rank, { plugin, label, takes }] of labelled.entries()) {
    checkPlugins([plugin]);
    if (labelled.findIndex((other) => other.label === label) < rank) {
      throw new BootError(`two classes of stack ${show(name)} are called ${show(label)}: give one a label`);
    }
    if (rank < classes.length - 1 && typeof takes !== 'function') {
      throw new BootError(
        `class ${show(label)} of stack ${show(name)} needs takes(thread), to say which threads are its own`,
      );
    }
  }
  const forOneCpu = labelled.find(({ plugin }) => plugin.multiCpu !== true);
  return defineScheduler<Member>({
    name,
    description: description ?? labelled.map(({ label }) => label).join(' over '),
    flags: labelled.flatMap(({ plugin, label }) => (plugin.flags ?? []).map((flag) => flagOfClass(label, flag))),
    multiCpu: forOneCpu === undefined,
    ...(forOneCpu && { [ONE_CPU_CLASS]: forOneCpu.label }),
    create: (host) =>
      stackedScheduler(
        host,
        labelled.map((each, rank) => new Level(host, rank, each)),
      ),
  });
}
