import { fitting, imageWriter } from '../c/input.js';
import { ProbeError } from '../log/error.js';
import { CRASH, readLog } from '../log/read.js';
import type { Run } from '../log/run.js';
import type { Policy, Workload } from '../workloads/workload.js';

/** One boot of a kernel. */
export interface BootRequest {
  /** A copy of `kernel.bin`. */
  readonly image: Uint8Array;
  /** The kernel's command line. */
  readonly words: readonly string[];
  /** Stop the machine when a whole line of its console matches this, or it has been silent for that many seconds. */
  readonly until: RegExp;
  readonly patience: number;
}

export interface BootOutput {
  readonly text: string;
  /** `exit` is a machine that reset or powered off, and `flood` one that printed more, or for longer, than is kept. */
  readonly ending: 'match' | 'silence' | 'exit' | 'flood';
}

/** Boots an emulator. It is asked for several boots at once, and may take them in turn. */
export type Emulator = (request: BootRequest) => Promise<BootOutput>;

/** In seconds. A hang costs the search little, and is believed only after a longer wait. Busy waiting takes longest. */
export const PATIENCE = { search: 1.5, confirm: 5, basics: 20 };

const END = new RegExp(`@probe done #|${CRASH.source}`);

/** Runs workloads on a real kernel. */
export class RealKernel {
  private readonly imageWith: ReturnType<typeof imageWriter>;
  private readonly emulator: Emulator;

  constructor(kernel: Uint8Array, emulator: Emulator) {
    this.imageWith = imageWriter(kernel);
    this.emulator = emulator;
  }

  /** One boot, which gets through as many of the first workloads as it can: at least one. */
  async boot(policy: Policy, workloads: readonly Workload[], patience: number): Promise<Run[]> {
    // The numbers of -mlfqs are known exactly only from the boot on.
    const image = this.imageWith(policy === 'mlfqs' ? workloads.slice(0, 1) : fitting(workloads));
    const words = ['-q', ...(policy === 'mlfqs' ? ['-mlfqs'] : []), 'run', 'probe'];
    const output = await this.emulator({ image, words, until: END, patience });
    const [boot] = readLog(output.text);
    const last = boot?.runs.at(-1);
    if (boot && boot.policy !== policy)
      throw new ProbeError(
        `with ${words.join(' ')}, thread_mlfqs is ${policy !== 'mlfqs'}. It must follow the flag -mlfqs`,
      );
    if (!boot || !last) {
      if (output.ending === 'silence' && patience < PATIENCE.confirm)
        return this.boot(policy, workloads, PATIENCE.basics);
      throw new ProbeError(failureToBoot(policy, output));
    }
    if (output.ending === 'flood') {
      throw new ProbeError(
        `the kernel prints too much to be judged. Take out any printf() of your own.${lastLinesOf(output.text)}`,
      );
    }
    if (last.ending.kind === 'cut') {
      last.ending =
        output.ending === 'exit'
          ? { kind: 'panic', message: 'the machine reset, with no message' }
          : { kind: 'silence' };
    }
    return boot.runs;
  }

  /** All of these workloads, unless crashes use up the boots. */
  async runAll(
    policy: Policy,
    workloads: readonly Workload[],
    patience: number,
    mostCrashes = Infinity,
  ): Promise<Run[]> {
    if (policy === 'mlfqs')
      return (await Promise.all(workloads.map((one) => this.boot(policy, [one], patience)))).flat();
    const runs: Run[] = [];
    for (let crashes = 0; runs.length < workloads.length && crashes < mostCrashes;) {
      runs.push(...(await this.boot(policy, workloads.slice(runs.length), patience)));
      const last = runs.at(-1) as Run;
      // If not even the first thread starts, no workload will.
      if (last.ending.kind !== 'ended')
        crashes += last.entries.length === 0 && patience === PATIENCE.basics ? Infinity : 1;
    }
    return runs;
  }
}

function failureToBoot(policy: Policy, { text, ending }: BootOutput): string {
  const how = { match: 'panicked', silence: 'hung', exit: 'reset or powered off', flood: 'printed without end' }[
    ending
  ];
  const advice = /no test named/.test(text)
    ? 'The table in tests.c lacks the row for the probe. Run "pintos-ts probe add" on it, then make.'
    : /booting with\s*$/.test(text)
      ? "An old tree dies here when a modern gcc makes position-independent code: add -fno-pie to Make.config's CFLAGS, then make clean and make."
      : `Get "pintos -- -q ${policy === 'mlfqs' ? '-mlfqs ' : ''}run alarm-zero" to pass first.${policy === 'mlfqs' ? ' Until then, --rules priority judges the other scheduler alone.' : ''}`;
  return `the kernel ${how} in booting${policy === 'mlfqs' ? ' with -mlfqs' : ''}, before the probe could start.${lastLinesOf(text)}\n${advice}`;
}

function lastLinesOf(text: string): string {
  // What follows a panic is only the shutdown.
  const crash = CRASH.exec(text);
  const lines = text
    .slice(0, crash ? crash.index + crash[0].length : undefined)
    .slice(-2000)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '');
  const quoted = lines.slice(-4).map((line) => `\n    ${line.slice(0, 200)}`);
  return lines.length === 0 ? ' It printed nothing.' : ` Its last lines:${quoted.join('')}`;
}
