import type { Extension, Range } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from '@codemirror/view';

const DEEPEST = 24;

function hangingIndents({ state: { doc }, viewport }: EditorView): DecorationSet {
  const indents: Range<Decoration>[] = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { text, from } = doc.line(number);
    // Tab stops would move with the indent.
    if (text.includes('\t')) continue;
    const hang = Math.min(DEEPEST, text.search(/[^ ]|$/) + 4);
    indents.push(Decoration.line({ attributes: { style: `--hang: ${hang}ch` } }).range(from));
  }
  return Decoration.set(indents);
}

/** Long lines wrap, and go on to the right of their own start, so that the code keeps its shape in a narrow editor. */
export const wrapping: Extension = [
  EditorView.lineWrapping,
  ViewPlugin.define(
    (view) => ({
      indents: hangingIndents(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.indents = hangingIndents(view);
      },
    }),
    { decorations: ({ indents }) => indents },
  ),
];
