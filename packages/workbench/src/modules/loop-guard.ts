/** The clock is read only once in this many turns. */
const TURNS_PER_CHECK = 500;
/** A longer gap between two checks may mean that the whole process was held up, so it counts as no more than this. */
const LONGEST_GAP_MS = 25;

const ENDLESS = 'this loop does not end';

export const isEndlessLoop = (message: string): boolean => message.includes(ENDLESS);

/** Every loop in a user's files counts its turns here. To throw from inside one is the only way to learn its line. */
export class LoopGuard {
  turnsLeft = TURNS_PER_CHECK;
  private patience = Infinity;
  private progress: (() => unknown) | undefined;
  private last = { progress: undefined as unknown, time: 0 };
  private stoodStill = 0;

  limit(milliseconds: number, progress?: () => unknown): void {
    this.patience = milliseconds;
    this.progress = progress;
    this.stoodStill = 0;
  }

  check(): void {
    this.turnsLeft = TURNS_PER_CHECK;
    if (!this.progress) return;
    const now = { progress: this.progress(), time: Date.now() };
    const gap = Math.min(now.time - this.last.time, LONGEST_GAP_MS);
    this.stoodStill = now.progress === this.last.progress ? this.stoodStill + gap : 0;
    this.last = now;
    if (this.stoodStill > this.patience) throw new Error(ENDLESS);
  }
}
