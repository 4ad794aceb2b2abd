// The pages of docs/ that a student needs beside the editor, as HTML.
import { Marked } from 'marked';
import { read } from './repository.mjs';

const PAGES = [
  'schedulers.md',
  'rules.md',
  'contract.md',
  'writing-a-scheduler.md',
  'programs.md',
  'workloads.md',
  'cpus.md',
];

export const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** Nothing outside the page can be reached from it, so a link leads to one of these pages or is plain text. */
export const markdown = new Marked({
  renderer: {
    link({ href, tokens }) {
      const [page] = href.split('#');
      const text = this.parser.parseInline(tokens);
      return PAGES.includes(page) ? `<button class="link" data-page="${page}">${text}</button>` : text;
    },
    image: () => '',
    html: ({ text }) => escaped(text),
    code({ text, lang = '' }) {
      const classOf = (line) => (lang.startsWith('diff') && { '+': 'right', '-': 'wrong' }[line[0]]) || '';
      const lines = text.split('\n').map((line) => `<span class="${classOf(line)}">${escaped(line)}\n</span>`);
      return `<pre tabindex="0">${lines.join('')}</pre>`;
    },
  },
});

export function manual() {
  return PAGES.map((name) => {
    const [heading, ...rest] = markdown.lexer(read(`docs/${name}`));
    return { name, title: heading.text, html: markdown.parser(rest) };
  });
}
