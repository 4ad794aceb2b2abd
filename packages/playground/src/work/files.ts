import { helpersAmong, isCode, type NamedText } from '@pintos-ts/workbench/sources';
import type { Kind, WorkFile } from './work.js';

const PROGRAM = /(export\s+default|module\.exports\s*=)\s*function\s*\*|\bfunction\s*\*\s*main\b|\barrivals\s*[(:]/;
const SCHEDULER = /\b(defineScheduler|export\s+(\{[^{}]*)?default|module\.exports|enqueue)\b|@pintos-ts\/sched-/;

/** A guess from the text alone, since code may not run until the user asks. The user can correct it. */
function withKind({ name, text }: NamedText): WorkFile {
  const ofCode = (): Kind =>
    PROGRAM.test(text) && !text.includes('defineScheduler') ? 'program' : SCHEDULER.test(text) ? 'scheduler' : 'helper';
  return { name, kind: isCode(name) ? ofCode() : 'workload', text };
}

/** Files that arrive together. What another of them imports is no plugin of its own. */
export function withKinds(files: readonly NamedText[]): WorkFile[] {
  const helpers = helpersAmong(files);
  return files.map((file) => (helpers.has(file) ? { ...file, kind: 'helper' } : withKind(file)));
}

/** That name if no file has it, or else the same with a number. */
export function freeName(files: readonly NamedText[], wanted: string): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : wanted.slice(-90).replace(/(\.[^.]*)?$/, `-${count}$1`);
    if (!files.some((file) => file.name === name)) return name;
  }
}
