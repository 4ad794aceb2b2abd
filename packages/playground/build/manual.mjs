// The pages of docs/ that a student needs beside the editor.
import { lexer } from 'marked';
import { isSchedulerCode } from './no-answers.mjs';
import { read } from './repository.mjs';

const PAGES = [
  'schedulers.md',
  'rules.md',
  'contract.md',
  'writing-a-scheduler.md',
  'programs.md',
  'exploring.md',
  'workloads.md',
  'cpus.md',
];

/** These build a scheduler step by step, so they make no sense without their code. */
const TUTORIALS = ['writing-a-scheduler.md', 'cpus.md'];

function pageOf(name, textOf) {
  const [heading, ...rest] = lexer(read(`docs/${name}`));
  return { name, title: heading.text, markdown: rest.map(textOf).join('') };
}

export const manual = () => PAGES.map((name) => pageOf(name, ({ raw }) => raw));

export function manualWithoutAnswers() {
  const textOf = ({ type, lang, raw }) =>
    type === 'code' && /^(ts|js|diff)\b/.test(lang) && isSchedulerCode(raw)
      ? "_An assignment's page leaves this code out._\n"
      : raw;
  return PAGES.filter((name) => !TUTORIALS.includes(name)).map((name) => pageOf(name, textOf));
}
