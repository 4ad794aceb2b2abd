interface Span {
  readonly start: number;
  readonly end: number;
}

/** Changes to a file's text that leave every line where it was, so that stack frames name the right one. */
export class Edits {
  private readonly list: (Span & { readonly text: string })[] = [];

  constructor(readonly code: string) {}

  replace({ start, end }: Span, text: string): void {
    // A node may be visited in two roles.
    if (start < end && this.list.at(-1)?.start === start && this.list.at(-1)?.end === end) return;
    this.list.push({ start, end, text });
  }

  insert(at: number, text: string): void {
    this.replace({ start: at, end: at }, text);
  }

  apply(): string {
    let [result, done] = ['', 0];
    for (const { start, end, text } of this.list.sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.code.slice(done, start) + text + this.code.slice(start, end).replace(/[^\n]/g, '');
      done = end;
    }
    return result + this.code.slice(done);
  }

  /** Where a place in the result came from. All of an edit's text comes from its start. */
  originOf(place: number): number {
    let growth = 0;
    for (const { start, end, text } of this.list) {
      if (place - growth < start) break;
      const length = text.length + this.code.slice(start, end).split('\n').length - 1;
      if (place - growth < start + length) return start;
      growth += length - (end - start);
    }
    return place - growth;
  }
}
