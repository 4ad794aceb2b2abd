import { withKinds } from '../../work/files.js';
import type { Step } from '../base/content.js';
import { button, byId, element, fill, folded, paragraph } from '../base/dom.js';
import { prose } from '../base/markdown.js';
import type { App } from '../running/app.js';
import { addFiles } from '../state/adding.js';

/** An assignment's instructions, or the course guide a step at a time, with each answer folded away. */
export function connectGuide({ workspace, content }: App): void {
  const [summary, body] = byId('guide').children as unknown as [HTMLElement, HTMLElement];
  if (content.assignment) {
    fill(summary, content.assignment.title);
    fill(body, prose(content.assignment.instructions, content));
  }
  if (!content.guide) return;
  const { opening, steps } = content.guide;

  function turner(text: string, step: number, isBackward: boolean): HTMLElement {
    const turn = (): void => {
      workspace.changeExercise({ step });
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
    return folded('Show the answer', paragraph(use), prose(answer, content));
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
      index === 0 && prose(opening, content),
      prose(step.task, content),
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
