import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { isCode } from '@pintos-ts/workbench/sources';
import type { Members } from '../base/content.js';
import { contractCompletion } from './completion.js';
import { marks } from './marks.js';
import { wrapping } from './wrapping.js';

function languageOf(name: string, members: Members): Extension {
  const wrapped = [wrapping, closeBrackets(), keymap.of(closeBracketsKeymap)];
  if (isCode(name))
    return [wrapped, javascript({ typescript: /ts$/i.test(name) }), autocompletion(), contractCompletion(members)];
  return /\.(ya?ml|jsonc?)$/i.test(name) ? [wrapped, yaml()] : [];
}

const HOUR_MS = 3_600_000;

/** Someone who is only tabbing through the page must not indent a line. Tab indents once they click or press another key. */
const tabbingThrough = (): Extension =>
  EditorView.domEventHandlers({
    focus: ({ relatedTarget }, view) => void (relatedTarget && view.setTabFocusMode(HOUR_MS)),
    click: (_event, view) => view.setTabFocusMode(false),
  });

/** Colours come from the page's style sheet, so the editor follows its theme. */
export function extensionsFor(name: string, members: Members): Extension {
  return [
    languageOf(name, members),
    lineNumbers(),
    highlightSpecialChars(),
    history(),
    indentOnInput(),
    bracketMatching(),
    syntaxHighlighting(classHighlighter),
    marks,
    tabbingThrough(),
    // The page runs the code on Ctrl+Enter, so the editor must not also add a line.
    keymap.of([
      { key: 'Mod-Enter', run: () => true },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      indentWithTab,
    ]),
    EditorView.contentAttributes.of({ 'aria-label': name }),
  ];
}
