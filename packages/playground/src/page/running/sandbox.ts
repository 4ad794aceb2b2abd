import type { Greeting } from '../../jobs/jobs.js';
import { element } from '../base/dom.js';

// The worker is started from a sandboxed frame. That gives it an origin of its own, so the user's code cannot reach the
// saved work or other pages of the host. In Chromium it also gets its own process, so running out of memory ends only that.

const STARTER = `<script>
onmessage = ({ source, data, ports }) => source === parent &&
  new Worker(URL.createObjectURL(new Blob([data], { type: 'text/javascript' }))).postMessage(null, ports);
</script>`;

const STARTING_MS = 30_000;

/** A worker that is ready for one job. */
export interface Sandbox {
  readonly greeting: Greeting;
  readonly port: MessagePort;
  close(): void;
}

export function openSandbox(source: string): Promise<Sandbox> {
  const { port1: port, port2 } = new MessageChannel();
  const frame = element('iframe', { hidden: true, srcdoc: STARTER });
  frame.sandbox.add('allow-scripts');
  frame.addEventListener('load', () => frame.contentWindow?.postMessage(source, '*', [port2]), { once: true });
  document.body.append(frame);

  function close(): void {
    port.onmessage = null;
    port.close();
    frame.remove();
  }

  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      close();
      reject(
        new Error('This browser did not start the worker that runs code. Reload the page, or try another browser.'),
      );
    }, STARTING_MS);
    port.onmessage = ({ data }: MessageEvent<Greeting>) => {
      clearTimeout(timer);
      resolve({ greeting: data, port, close });
    };
  });
}
