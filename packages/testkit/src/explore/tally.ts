import { reached } from './attempt.js';
import { failureIn, type Failure } from './cause.js';
import type { Run, Runner } from './runner.js';
import { starvedIn } from './starvation.js';

/** A failed run. */
export interface Witness extends Failure {
  readonly run: Run;
}

/** Judges runs against the plain one, counts them, and keeps the simplest of each cause. */
export class Tally {
  runs = 0;
  cutOff = 0;
  readonly causes = new Map<string, { count: number; simplest: Witness }>();
  private readonly runner: Runner;
  private readonly plain: Run;

  constructor(runner: Runner, plain: Run) {
    this.runner = runner;
    this.plain = plain;
  }

  async add(run: Run): Promise<Failure | undefined> {
    this.runs++;
    const failure = await this.judge(run);
    if (!failure) return undefined;
    const witness = { ...failure, run };
    const { count = 0, simplest = witness } = this.causes.get(failure.cause) ?? {};
    // Tokens come simplest first.
    const isSimpler = run.schedule.seed !== undefined && run.switches < simplest.run.switches;
    this.causes.set(failure.cause, { count: count + 1, simplest: isSimpler ? witness : simplest });
    return failure;
  }

  private async judge(run: Run): Promise<Failure | undefined> {
    const { runner, plain } = this;
    const isMeantToGoOn = reached(plain, 'time');
    if (!isMeantToGoOn || !reached(run, 'time') || run.result?.deadlocked) return failureIn(run.result);
    const starved = (await runner.ifTokenFits(starvedIn(runner, run, plain))) ?? [];
    if (starved.length > 0) return { kind: 'starvation', cause: 'starvation', starved };
    this.cutOff++;
    return undefined;
  }
}
