import type { Program, SchedulerPlugin } from '@pintos-ts/kernel-core';
import { describeBreach } from '../contract/breach.js';
import { Referee } from '../rules/referee.js';
import { search, type Found } from '../search/search.js';
import type { Subject, Watched } from '../search/subject.js';
import { forAnyPolicy } from '../workloads/any-policy.js';
import { generated } from '../workloads/dice.js';
import { forEither } from '../workloads/hard-cases.js';
import { DEFAULT_RUNS, stagesFor } from './machines.js';
import { Inquiry, type VerifyOptions } from './options.js';
import { play } from './play.js';
import { firstDifference, Transcript, type Difference } from './transcript.js';
import { verdict, type Verification } from './verify.js';

export interface LikeOptions extends VerifyOptions {
  /** The other scheduler's boot flags. */
  readonly otherFlags?: readonly string[];
}

/**
 * Looks for the smallest workload on which two schedulers differ in what `simulate` shows: who has the CPU, what `log`
 * steps read, and when threads finish.
 */
export function verifyLike(
  plugin: SchedulerPlugin,
  other: SchedulerPlugin,
  options: LikeOptions = {},
): Verification<Difference> {
  const one: Subject = { plugin, flags: options.flags ?? [] };
  const two: Subject = { plugin: other, flags: options.otherFlags ?? [] };
  const inquiry = new Inquiry([one, two], options);
  let found: Found<Difference> | undefined;
  for (const { machine, runs } of stagesFor([one, two], inquiry.machine, inquiry.runs ?? DEFAULT_RUNS)) {
    found ??= search<Difference>({
      ...inquiry.common,
      machine,
      random: generated(
        (dice) => (dice.chance(1 / 3) ? forAnyPolicy(dice, machine.cpus) : forEither(dice)),
        runs,
        inquiry.seed,
      ),
      attempt: ({ program }, watched) =>
        firstDifference(
          transcribe(inquiry.place(one, machine), program, watched),
          transcribe(inquiry.place(two, machine), program, watched),
        ),
      // Any difference will do, so long as it is small.
      kindOf: () => '',
      fewThreads: 1,
      isBreakdown: () => false,
      survivor: () => undefined,
    })?.shrink();
  }
  const names = plugin.name === other.name ? [plugin.name, 'the other'] : [plugin.name, other.name];
  const [first, second] = names.map((name) => `${name}:`.padEnd(Math.max(...names.map(({ length }) => length)) + 1));
  return verdict(found, inquiry, ({ time, seen, otherSeen }) =>
    [`They first differ at tick ${time}.`, `  Under ${first} ${seen}`, `  Under ${second} ${otherSeen}`].join('\n'),
  );
}

function transcribe(subject: Subject, program: Program, watched: Watched): Transcript {
  const transcript = new Transcript();
  const referee = new Referee(subject, [{ name: 'transcript', statement: '', watch: (run) => transcript.follow(run) }]);
  const breakdown = play(referee, subject, program, watched);
  if (breakdown) transcript.breakDown(referee.kernel.now, describeBreach(breakdown).split('\n', 2).join('. '));
  return transcript;
}
