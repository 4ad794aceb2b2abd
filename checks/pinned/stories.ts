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
const FIELDS = ['time', 'thread', 'creator', 'from', 'to', 'reason', 'by', 'lock', 'name', 'value'];
const HOOKS = `enqueue pick slice shouldPreempt tick charge threadCreated threadBlocked threadExited priorityRequested
  niceChanged waitKey lockWaited lockAcquired lockReleased loadAvg recentCpu`.split(/\s+/);

export type Story = Record<'schedule' | 'events' | 'hooks', string[]>;

const brief = (value: unknown): unknown => (typeof value === 'object' ? (value as { name?: string }).name : value);

/** All that can be seen of one run. Every third seed has jitter. */
export function storyOf(policy: string, seed: number): Story {
  const story: Story = { schedule: [], events: [], hooks: [] };
  const plugins = [priority(), mlfqs(), ...classic(), everything(seed)];
  const kernel = defineKernel({
    schedulers: plugins.map((plugin) => spied(plugin, story.hooks)),
    devices: [bell],
  }).boot([...policy.split(' '), ...(seed % 3 === 0 ? [`-jitter=${seed}`] : [])]);
  for (const name of EVENTS) {
    kernel.on(name, (event) =>
      story.events.push([name, ...FIELDS.map((key) => brief(Reflect.get(event, key)))].join()),
    );
  }
  kernel.on('switch', ({ time, to }) => story.schedule.push(`${time} ${to.id}`));
  kernel.start(programOf(seed));
  // What one step covers is behaviour too.
  while (!kernel.step(7)) story.events.push(`paused at ${kernel.now}`);
  story.schedule.push(JSON.stringify([kernel.result?.output, kernel.result?.stats]));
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
      const relays = HOOKS.filter((name) => name in scheduler).map((name) => [
        name,
        (...args: unknown[]) => {
          const answer: unknown = Reflect.apply(Reflect.get(scheduler, name), scheduler, args);
          calls.push([host.now, host.ticks, host.readyCount, name, ...[...args, answer].map(brief)].join());
          return answer;
        },
      ]);
      return { ...scheduler, ...Object.fromEntries(relays) };
    },
  };
}

const SEEDS = 48;
const digest = (lines: string[]): string => createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 8);

/** For each seed, the digests of its schedule, its events and its hook calls. */
export function digestsOf(policy: string): string[] {
  return Array.from({ length: SEEDS }, (_, seed) => Object.values(storyOf(policy, seed)).map(digest).join(' '));
}
