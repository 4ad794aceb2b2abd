import { percentText, POLICIES, type Mark } from './mark.js';

export const percentOf = ({ percent }: Mark): string => (percent === null ? 'no mark' : percentText(percent));

const indented = (text: string): string => text.replace(/^(?=.)/gm, '    ');

/** What one student is told. */
export function feedback(name: string, mark: Mark): string {
  const { files, reasons, warnings, tests, rules } = mark;
  const verdicts = tests.map(({ name: test, passed, explanation }) =>
    passed ? `pass ${test}` : `FAIL ${test}\n${indented(explanation)}`,
  );
  const parts = [
    [`${name}: ${percentOf(mark)}`, ...(files.length > 0 ? [`Judged: ${files.join(', ')}`] : []), ...reasons],
    warnings.map((warning) => `warning: ${warning}`),
    verdicts,
    ...POLICIES.map((policy) => [
      `The rules of ${policy}, which do not change the mark:`,
      indented(rules[policy].report),
    ]),
  ];
  return `${parts.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}
