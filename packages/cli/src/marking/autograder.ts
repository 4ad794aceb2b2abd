import { grade } from '@pintos-ts/pintos-tests';
import type { Verdict } from '@pintos-ts/workbench/check';
import { ownGrade, testsThatCount, whyNoCredit } from '@pintos-ts/workbench/marks';
import { existsSync } from 'node:fs';
import { plain } from '../output/terminal.js';
import { isFile, locate, save } from '../system/files.js';
import { roundedScore } from './mark.js';

/** Where `check` is to write what a CI service or an autograder reads. */
export interface ReportFiles {
  readonly junit?: string;
  readonly gradescope?: string;
}

export type Explained = Omit<Verdict, 'run'> & { readonly explanation: string };

export async function saveReports(
  files: ReportFiles,
  results: readonly Explained[],
  { notes, unloaded, isHandout }: { notes: readonly string[]; unloaded: readonly string[]; isHandout: boolean },
): Promise<void> {
  if (files.junit !== undefined) save(files.junit, junit([...unloaded.map(loadingCase), ...results.map(testCase)]));
  if (files.gradescope !== undefined)
    saveJson(files.gradescope, await gradescope(results, [...unloaded, ...notes], isHandout));
}

/** In case the plugin takes the process down with it. A pipe could not be written twice. */
export function saveUnfinished({ junit, gradescope }: ReportFiles): void {
  const unlessPipe = (path?: string): string | undefined =>
    path !== undefined && !path.startsWith('/dev/') && (isFile(path) || !existsSync(locate(path))) ? path : undefined;
  const files = { junit: unlessPipe(junit), gradescope: unlessPipe(gradescope) };
  saveRefusal(files, 'The tests were stopped before they had ended: the scheduler hung, crashed or ran out of memory.');
}

/** Without a file, a service would show the student nothing, or an earlier run's results. */
export function saveRefusal(files: ReportFiles, reason: string): void {
  if (files.junit !== undefined) save(files.junit, junit([loadingCase(reason)]));
  if (files.gradescope !== undefined) saveJson(files.gradescope, { score: 0, output: reason, ...AS_TEXT, tests: [] });
}

const saveJson = (file: string, value: object): void => save(file, `${JSON.stringify(value, undefined, 2)}\n`);

/** Gradescope could otherwise show a student's text as HTML. */
const AS_TEXT = { output_format: 'text', test_output_format: 'text', test_name_format: 'text' };

async function gradescope(
  results: readonly Explained[],
  notes: readonly string[],
  isHandout: boolean,
): Promise<object> {
  const suite = await testsThatCount(results[0]?.extraTests ?? [], isHandout);
  const counted = results.filter(({ test }) => suite.includes(test));
  const tests = counted.map((result) => ({
    name: result.test.name,
    score: roundedScore(ownGrade([result], suite).percent),
    max_score: roundedScore(grade([{ ...result, passed: true }], suite).percent),
    status: result.passed && whyNoCredit(result) === undefined ? 'passed' : 'failed',
    output: whyNoCredit(result) ?? result.explanation,
  }));
  return { score: roundedScore(ownGrade(counted, suite).percent), output: notes.join('\n'), ...AS_TEXT, tests };
}

interface TestCase {
  readonly name: string;
  readonly source: string;
  /** The name of JUnit's element for it. A pass has none. */
  readonly outcome: 'failure' | 'error' | 'skipped' | undefined;
  readonly text: string;
}

const loadingCase = (text: string): TestCase => ({ name: 'loading', source: 'pintos-ts', outcome: 'error', text });

function testCase({ test, source, passed, trouble, explanation }: Explained): TestCase {
  const outcome = passed ? undefined : trouble === 'skipped' ? trouble : 'failure';
  return { name: test.name, source, outcome, text: explanation };
}

/** XML allows no control character, even as an entity. */
const xml = (text: string): string =>
  plain(text)
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, '\ufffd');

function junit(cases: readonly TestCase[]): string {
  const count = (outcome: TestCase['outcome']): number => cases.filter((each) => each.outcome === outcome).length;
  const totals = `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
  const elements = cases.map(({ name, source, outcome, text }) => {
    const body = outcome ? `<${outcome} message="${xml(text.split('\n')[0] ?? '')}">${xml(text)}</${outcome}>` : '';
    return `    <testcase name="${xml(name)}" classname="${xml(source)}">${body}</testcase>\n`;
  });
  const suite = `  <testsuite name="tests/threads" ${totals}>\n${elements.join('')}  </testsuite>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n${suite}\n</testsuites>\n`;
}
