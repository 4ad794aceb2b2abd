// Reads docs/course.md: a step to each heading, with the answer in its code blocks.
import { lexer } from 'marked';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, root } from './repository.mjs';

const STARTERS = 'examples/course/src';

/** The guide begins with the priority scheduler, which is last in the alphabet. */
export const starters = () =>
  readdirSync(join(root, STARTERS))
    .filter((name) => /^\w.*\.ts$/.test(name))
    .sort()
    .reverse()
    .map((name) => ({ name, text: read(`${STARTERS}/${name}`) }));

const isAnswer = ({ type, lang }) => type === 'code' && /^(ts|diff) /.test(lang);

export function guide() {
  const texts = new Map(starters().map(({ name, text }) => [name, text]));
  const sections = [];
  for (const token of lexer(read('docs/course.md'))) {
    if (token.type === 'heading') sections.push({ title: token.text, tokens: [] });
    else if (token.type !== 'space') sections.at(-1).tokens.push(token);
  }

  const [opening, ...steps] = sections;
  return {
    opening: markdownOf(opening.tokens.slice(0, 1)),
    steps: steps.map(({ title, tokens }) => {
      const blocks = tokens.filter(isAnswer);
      for (const { lang, text } of blocks) {
        const [kind, name] = lang.split(' ');
        texts.set(name, kind === 'ts' ? `${text}\n` : patched(texts.get(name), text));
      }
      const task = tokens.filter((_, index) => !tokens.slice(0, index + 1).some(({ type }) => type === 'code'));
      return {
        title: title.replace(/: (\d+ of \d+)$/, ' (goal: $1)'),
        task: markdownOf(task),
        answer: markdownOf(tokens.slice(task.length)),
        files: [...texts].flatMap(([name, text]) => (text === undefined ? [] : { name, text })),
        changed: blocks.map(({ lang }) => lang.split(' ')[1]),
      };
    }),
  };
}

/** The page has buttons in place of commands. */
function markdownOf(tokens) {
  return tokens
    .filter(({ lang }) => lang !== 'console')
    .map(({ raw }) => raw.trim())
    .join('\n\n')
    .replaceAll('`check`', '**Run the 27 tests**')
    .replaceAll('`verify --rules`', '**Judge by the rules**');
}

/** Nothing, if the diff does not fit: a student who edits the starters in place must still be able to build. */
function patched(source, diff) {
  const side = (hunk, other) =>
    hunk
      .split('\n')
      .flatMap((line) => (line.startsWith(other) ? [] : line.slice(1)))
      .join('\n');
  return diff
    .split('\n@@\n')
    .reduce(
      (text, hunk) =>
        text?.includes(side(hunk, '+')) ? text.replace(side(hunk, '+'), () => side(hunk, '-')) : undefined,
      source,
    );
}
