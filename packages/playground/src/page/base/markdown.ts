import { Marked } from 'marked';
import type { Content } from './content.js';
import { element } from './dom.js';

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function codeBlock(text: string, [language, file]: readonly string[]): string {
  const classOf = (line: string): string =>
    (language === 'diff' && { '+': 'right', '-': 'wrong' }[line.charAt(0)]) || '';
  const lines = text.split('\n').map((line) => `<span class="${classOf(line)}">${escaped(line)}\n</span>`);
  const caption = file?.includes('.') ? `<p class="caption">${escaped(file)}</p>` : '';
  return `${caption}<pre tabindex="0">${lines.join('')}</pre>`;
}

/** Shows Markdown. HTML in it stays text. A link leads to a page of the manual or to the web, or is plain text. */
export function prose(markdown: string, { manual }: Content): HTMLElement {
  const marked = new Marked({
    renderer: {
      link({ href, tokens }) {
        const [page] = href.split('#');
        const text = this.parser.parseInline(tokens);
        if (/^https?:\/\//.test(href)) return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`;
        return manual.some(({ name }) => name === page)
          ? `<button class="link" data-page="${page}">${text}</button>`
          : text;
      },
      image: ({ text }) => escaped(text),
      html: ({ text }) => (/^\s*<!--.*-->\s*$/s.test(text) ? '' : escaped(text)),
      // Between tags such as <kbd>, marked would pass text on as it is.
      text: (token) => ('escaped' in token && token.escaped ? escaped(token.text) : false),
      code: ({ text, lang = '' }) => codeBlock(text, lang.split(' ')),
    },
  });
  return element('div', { className: 'prose', innerHTML: marked.parse(markdown, { async: false }) });
}
