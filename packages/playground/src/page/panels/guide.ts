import { withKinds } from '../../work/files.js';
import type { Step } from '../base/content.js';
import { button, byId, element, fill, folded } from '../base/dom.js';
import type { App } from '../running/app.js';
import { addFiles } from '../state/adding.js';

/** The course guide, a step at a time, with each answer folded away. */
export function connectGuide({ workspace, content }: App): void {
  const { opening, steps } = content.guide;
  const [summary, body] = byId('guide').children as unknown as [HTMLElement, HTMLElement];
  const prose = (innerHTML: string): HTMLElement => element('div', { className: 'prose', innerHTML });

  function turner(text: string, step: number, isBackward: boolean): HTMLElement {
    const turn = (): void => {
      workspace.change({ exercise: { ...workspace.work.exercise, step } });
      body.querySelector<HTMLElement>(`nav :${isBackward ? 'first' : 'last'}-child:enabled`)?.focus();
      if (!body.contains(document.activeElement)) summary.focus();
    };
    return Object.assign(button(text, turn), { disabled: !steps[step] });
  }

  function answerOf({ answer, files, changed }: Step): HTMLElement {
    const changedFirst = files.toSorted((a, b) => Number(changed.includes(b.name)) - Number(changed.includes(a.name)));
    const use = button(
      'Put the answer so far in the editor',
      () => void addFiles(workspace, content, withKinds(changedFirst)),
    );
    return folded('Show the answer', element('p', {}, use), prose(answer));
  }

  let shown: number | undefined;
  workspace.watch(({ exercise }) => {
    const index = Math.min(exercise.step, steps.length - 1);
    if (index === shown) return;
    shown = index;
    const step = steps[index] as Step;
    fill(summary, `Step ${step.title}`);
    fill(
      body,
      index === 0 && prose(opening),
      prose(step.task),
      element(
        'nav',
        { ariaLabel: 'Steps' },
        turner('← Back', index - 1, true),
        turner('Next step →', index + 1, false),
      ),
      step.answer !== '' && answerOf(step),
    );
  });
}
