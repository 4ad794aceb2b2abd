import { defineKernel, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { classic } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { createHash } from 'node:crypto';
import { bell, programOf } from './programs.js';

export const POLICIES = [
  '-sched=priority',
  '-sched=priority -handout',
  '-mlfqs',
  '-mlfqs -handout -inherit',
  '-sched=fifo',
  '-sched=rr -quantum=1.5',
  '-sched=sjf',
  '-sched=srtf',
  '-sched=lottery -rs=7',
  '-sched=stride',
  '-sched=everything',
];

/** The events and hooks of the first release, and what each event held. */
const EVENTS = [
  'create',
  'switch',
  'block',
  'wake',
  'exit',
  'priority',
  'acquire',
  'release',
  'print',
  'plot',
] as const;
const FIELDS = ['thread', 'creator', 'from', 'to', 'reason', 'by', 'lock', 'name', 'value'];
const HOOKS = `enqueue pick slice shouldPreempt tick charge threadCreated threadBlocked threadExited priorityRequested
  niceChanged waitKey lockWaited lockAcquired lockReleased loadAvg recentCpu`.split(/\s+/);

interface Story {
  /** `THREAD@TIME` for each switch. */
  readonly schedule: string[];
  /** Every event, call of a hook and pause, in order. Each line is a time, a name and the details. */
  readonly log: string[];
}

type Detail = string | number | boolean | undefined;

const brief = (value: unknown): Detail =>
  typeof value === 'object' ? (value as { name?: string }).name : (value as Detail);

/** All that can be seen of one run. Every third seed has jitter. */
function storyOf(policy: string, seed: number): Story {
  const story: Story = { schedule: [], log: [] };
  const plugins = [priority(), mlfqs(), ...classic(), everything(seed)];
  const kernel = defineKernel({
    schedulers: plugins.map((plugin) => spied(plugin, story.log)),
    devices: [bell],
  }).boot([...policy.split(' '), ...(seed % 3 === 0 ? [`-jitter=${seed}`] : [])]);
  for (const name of EVENTS) {
    kernel.on(name, (event) => {
      const details = FIELDS.filter((key) => Reflect.get(event, key) !== undefined);
      story.log.push([event.time, name, ...details.map((key) => `${key}=${brief(Reflect.get(event, key))}`)].join(' '));
    });
  }
  kernel.on('switch', ({ time, to }) => story.schedule.push(`${to.name}@${time}`));
  kernel.start(programOf(seed));
  // What one step covers is behaviour too.
  while (!kernel.step(7)) story.log.push(`${kernel.now} pause`);
  story.log.push(
    `${kernel.now} ${kernel.result?.outcome} ${JSON.stringify([kernel.result?.output, kernel.result?.stats])}`,
  );
  return story;
}

/** Has the hooks that no bundled scheduler has, and a different mix for each seed. */
function everything(seed: number): SchedulerPlugin {
  const inner = priority();
  return {
    name: 'everything',
    flags: inner.flags,
    create: (host) => ({
      ...inner.create(host),
      ...(seed & 2 && { tick() {} }),
      ...(seed & 4 && { sliceClock: 'cpu', slice: () => 0.25 + Math.floor(20 * host.random()) / 4 }),
      ...(seed & 8 && { shouldPreempt: () => host.random() < 0.3 }),
      charge() {},
    }),
  };
}

function spied(plugin: SchedulerPlugin, calls: string[]): SchedulerPlugin {
  return {
    ...plugin,
    create(host) {
      const scheduler = plugin.create(host);
      const relays = HOOKS.filter((name) => name in scheduler).map((name): [string, unknown] => [
        name,
        (...args: unknown[]) => {
          const hook = Reflect.get(scheduler, name) as (...args: unknown[]) => unknown;
          const answer = hook.apply(scheduler, args);
          const call = `${name}() ${args.map(brief).join()}${answer === undefined ? '' : ` -> ${brief(answer)}`}`;
          calls.push(`${host.now} ${call} [tick ${host.ticks}, ${host.readyCount} ready]`);
          return answer;
        },
      ]);
      return { ...scheduler, ...Object.fromEntries(relays) };
    },
  };
}

const SEEDS = 48;
const OPENING_LINES = 60;

/** The whole logs come to megabytes, so a snapshot has their counts, and a checksum for their order and details. */
function summaryOf({ schedule, log }: Story): string[] {
  const counts = new Map<string, number>();
  for (const [, name = ''] of log.map((line) => line.split(' '))) counts.set(name, (counts.get(name) ?? 0) + 1);
  const checksum = createHash('sha256').update(log.join('\n')).digest('hex').slice(0, 8);
  const lines = [`${[...counts].map(([name, count]) => `${count} ${name}`).join(', ')}; checksum ${checksum}`];
  for (let first = 0; first < schedule.length; first += 12) lines.push(schedule.slice(first, first + 12).join(' '));
  return lines;
}

/** Each seed's counts and schedule, and how the logs of two seeds open: one with arrivals, one with a `main`. */
export function snapshotOf(policy: string): string {
  const stories = Array.from({ length: SEEDS }, (_, seed) => storyOf(policy, seed));
  const sections = stories.map((story, seed) => [
    `# seed ${seed}`,
    ...summaryOf(story),
    ...(seed < 2 ? story.log.slice(0, OPENING_LINES) : []),
  ]);
  return `${sections.flat().join('\n')}\n`;
}
