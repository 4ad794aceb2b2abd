import type { Greeting, Job, Message, Problem } from '../../jobs/jobs.js';
import { openSandbox, type Sandbox } from './sandbox.js';

export const PATIENCE_SECONDS = 5;

export type Ending =
  | { readonly type: 'done'; readonly answer: unknown }
  | { readonly type: 'failed'; readonly problem: Problem }
  /** The user stopped it or began another, or it showed no life for too long. */
  | { readonly type: 'stopped' | 'hung' };

/** Runs one job at a time, each in a new worker. The next is started ahead, so that no job waits for it. */
export class Runner {
  readonly greeting: Promise<Greeting>;
  private spare: Promise<Sandbox> | undefined;
  private end: ((ending: Ending) => void) | undefined;

  constructor(private readonly source: string) {
    this.spare = openSandbox(source);
    this.greeting = this.spare.then(({ greeting }) => greeting);
  }

  /** A patient run is never taken for an endless loop. */
  run(job: Job, isPatient: boolean, hear: (message: Message) => void): Promise<Ending> {
    this.stop();
    const starting = this.spare ?? openSandbox(this.source);
    this.spare = undefined;

    return new Promise((resolve) => {
      let timer: number | undefined;
      const end = (ending: Ending): void => {
        if (this.end !== end) return;
        this.end = undefined;
        clearTimeout(timer);
        starting.then(({ close }) => close()).catch(() => {});
        this.spare = openSandbox(this.source);
        resolve(ending);
      };
      const watch = (): void => {
        clearTimeout(timer);
        if (!isPatient) timer = setTimeout(() => end({ type: 'hung' }), PATIENCE_SECONDS * 1000);
      };
      const begin = ({ port }: Sandbox): void => {
        if (this.end !== end) return;
        port.onmessage = ({ data }: MessageEvent<Message>) => {
          if (data.type === 'done' || data.type === 'failed') return end(data);
          // An endless loop can print.
          if (data.type !== 'printed') watch();
          hear(data);
        };
        port.postMessage(job);
        watch();
      };
      this.end = end;
      starting.then(begin, ({ message }: Error) => end({ type: 'failed', problem: { message } }));
    });
  }

  stop(): void {
    this.end?.({ type: 'stopped' });
  }
}
