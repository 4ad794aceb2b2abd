import type { Greeting } from '../../jobs/jobs.js';
import { withData } from '../../jobs/timeline-data.js';
import { element } from '../base/dom.js';
import { theme } from '../base/theme.js';

/** Shows the trace package's own page, in sandboxed frames. */
export class Timelines {
  private readonly frames: Greeting['frames'];
  private readonly data = new WeakMap<Element, string>();

  constructor({ frames }: Greeting) {
    this.frames = frames;
  }

  frame(data: string): HTMLElement {
    const frame = element('iframe', { className: 'timeline', title: 'Timeline' });
    frame.sandbox.add('allow-scripts');
    frame.srcdoc = withData(this.frames[theme()], data);
    this.data.set(frame, data);
    return frame;
  }

  followTheme(): void {
    for (const frame of document.querySelectorAll('iframe.timeline')) {
      frame.replaceWith(this.frame(this.data.get(frame) as string));
    }
  }
}
