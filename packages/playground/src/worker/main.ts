import type { Job, Message, Progress } from '../jobs/jobs.js';
import { captureConsole } from './console.js';
import { greeting } from './greeting.js';
import { problemOf } from './loading/problems.js';
import { perform } from './perform.js';

// A worker does one job, so nothing that the user's code leaves behind reaches the next.

/** A task may show life thousands of times a second. The page needs to hear only this often. */
const HEARTBEAT_MS = 200;

function progressTo(send: (message: Message) => void): Progress {
  let last = { activity: '', time: 0 };
  return {
    doing(activity) {
      const time = performance.now();
      if (activity === last.activity && time < last.time + HEARTBEAT_MS) return;
      last = { activity, time };
      send({ type: 'doing', activity });
    },
    verdict: (verdict) => send({ type: 'verdict', verdict }),
    warn: (slip) => send({ type: 'warning', slip }),
  };
}

function serve(port: MessagePort): void {
  const send: (message: Message) => void = port.postMessage.bind(port);
  port.postMessage(greeting());
  port.onmessage = ({ data }: MessageEvent<Job>) => {
    captureConsole((line) => send({ type: 'printed', line }));
    perform(data, progressTo(send))
      .then((answer) => send({ type: 'done', answer }))
      .catch((error: unknown) => send({ type: 'failed', problem: problemOf(error) }));
  };
}

// The user's line may lie beneath many of the kernel's frames.
Object.assign(Error, { stackTraceLimit: 50 });
// A loop could flood the frame with the one, and start workers that outlive the job with the other.
for (const name of ['postMessage', 'Worker']) Reflect.deleteProperty(globalThis, name);
addEventListener('message', ({ ports }) => serve(ports[0] as MessagePort), { once: true });
