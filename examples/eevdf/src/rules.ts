import type { Rule, RuleSet } from '@pintos-ts/testkit';

/** Less than this is rounding error. */
const EPSILON = 1e-5;

/** The rule has its own weights, so that a mistake in the scheduler's is not repeated here. */
const weightOf = ({ nice }: { nice: number }): number => 1.25 ** -nice;

const lagBound: Rule = {
  name: 'Lag bound',
  statement: 'Among threads that start together and stay runnable, none is ever more than one request from its share.',
  watch(run) {
    const request = Number(run.flag('request'));
    // The promise ends once a thread joins late, leaves, or changes what it asks for.
    let holds = true;
    const lapse = (): void => void (holds = false);
    run.kernel.on('block', lapse).on('exit', lapse);

    return {
      niceChanged: lapse,
      enqueued(_thread, reason) {
        if (reason === 'yielded' || (reason === 'created' && run.kernel.now > 0)) lapse();
      },
      charged() {
        if (!holds) return;
        const total = [...run.threads].reduce((sum, thread) => sum + weightOf(thread), 0);
        for (const thread of run.threads) {
          const share = (run.kernel.now * weightOf(thread)) / total;
          if (Math.abs(share - thread.cpuTime) <= request + EPSILON) continue;
          run.fail({
            threads: [thread],
            seen: `${thread.name} has had ${thread.cpuTime} ticks of CPU time.`,
            required: `Within ${request} of its share, which is ${share.toFixed(2)}.`,
          });
        }
      },
    };
  },
};

/** For `pintos-ts verify eevdf --rules`. Its workloads are of the kind that the bound speaks of. */
export default {
  name: 'eevdf',
  rules: [lagBound],
  workload: (dice) => ({
    threads: Array.from({ length: dice.between(2, 8) }, (_, index) => ({
      name: `t${index + 1}`,
      nice: dice.between(-10, 10),
      steps: [{ run: dice.between(20, 100) }],
    })),
  }),
} satisfies RuleSet;
