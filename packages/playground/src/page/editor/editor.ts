import { EditorState, type Line } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Problem } from '../../jobs/jobs.js';
import type { Members } from '../base/content.js';
import { byId } from '../base/dom.js';
import type { Workspace } from '../state/workspace.js';
import { extensionsFor } from './extensions.js';
import { setMark } from './marks.js';

/** Shows the workspace's open file. Each file keeps its cursor and its history of edits. */
export class Editor {
  private readonly view = new EditorView({ parent: byId('editor') });
  private readonly resting = new Map<string, EditorState>();
  private shown: { name: string; text: string } | undefined;
  /** While the editor follows the workspace, the change is not the user's. */
  private isFollowing = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly members: Members,
  ) {
    workspace.watch(() => this.follow());
    byId('widen').onclick = () => this.setHidden(!byId('files').hidden);
  }

  /** Opens the problem's file and marks its line. */
  mark({ place, message }: Problem): void {
    if (!place || !this.workspace.named(place.file)) return;
    this.workspace.change({ open: place.file });
    const { number: line, from } = this.lineNear(place.line);
    this.view.dispatch({ effects: [setMark.of({ line, message }), EditorView.scrollIntoView(from, { yMargin: 90 })] });
  }

  goTo(problem: Problem): void {
    this.mark(problem);
    this.view.dispatch({ selection: { anchor: this.lineNear(problem.place?.line ?? 1).from } });
    this.focus(false);
  }

  unmark(): void {
    const effects = setMark.of(null);
    this.view.dispatch({ effects });
    for (const [name, state] of this.resting) this.resting.set(name, state.update({ effects }).state);
  }

  /** With everything selected, a paste takes its place. */
  focus(selectAll: boolean): void {
    if (selectAll) this.view.dispatch({ selection: { anchor: 0, head: this.view.state.doc.length } });
    this.setHidden(false);
    this.view.focus();
  }

  private lineNear(number: number): Line {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(number, doc.lines)));
  }

  private setHidden(isHidden: boolean): void {
    byId('files').hidden = isHidden;
    byId('widen').textContent = `${isHidden ? 'Show' : 'Hide'} the editor`;
  }

  private follow(): void {
    const { name, text } = this.workspace.file;
    if (this.shown?.name === name && this.shown.text === text) return;
    if (this.shown?.name !== name) {
      if (this.shown) this.resting.set(this.shown.name, this.view.state);
      this.view.setState(this.resting.get(name) ?? this.newState(name, text));
      this.view.dispatch({ effects: EditorView.scrollIntoView(this.view.state.selection.main.head, { y: 'center' }) });
    }
    this.shown = { name, text };
    const { state } = this.view;
    const insert = state.toText(text);
    if (insert.eq(state.doc)) return;
    this.isFollowing = true;
    this.view.dispatch({ changes: { from: 0, to: state.doc.length, insert }, selection: { anchor: 0 } });
    this.isFollowing = false;
  }

  private newState(name: string, doc: string): EditorState {
    const saving = EditorView.updateListener.of(({ docChanged, state }) => {
      if (!docChanged || this.isFollowing) return;
      this.shown = { name, text: state.doc.toString() };
      this.workspace.changeFile(name, { text: this.shown.text });
    });
    return EditorState.create({ doc, extensions: [extensionsFor(name, this.members), saving] });
  }
}
