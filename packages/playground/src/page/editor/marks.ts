import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, WidgetType, type DecorationSet } from '@codemirror/view';
import { element } from '../base/dom.js';

/** Marks one line with a message, or with `null` none. */
export const setMark = StateEffect.define<{ line: number; message: string } | null>();

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override toDOM(): HTMLElement {
    return element('div', { className: 'mark-message' }, this.text);
  }
}

/** An edit removes the mark, which may no longer be true. */
export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(current, { effects, docChanged, newDoc }) {
    const mark = effects.find((effect) => effect.is(setMark))?.value;
    if (mark === undefined && !docChanged) return current;
    if (!mark) return Decoration.none;
    const { from, to } = newDoc.line(mark.line);
    return Decoration.set([
      Decoration.line({ class: 'marked-line' }).range(from),
      Decoration.widget({ widget: new Message(mark.message), block: true, side: 1 }).range(to),
    ]);
  },
  provide: (field) => EditorView.decorations.from(field),
});
