import { show, WorkloadError } from '../error.js';
import type { Row } from './rows.js';

const SUMMARY = /^(grand )?(totals?|sum|average|avg|mean)\b/i;
const ANSWER = /wait|turn ?around|response/i;
const QUANTUM = /^(time[ _]?)?(quantum|slice)\W*$/i;

/** A spreadsheet's "Total" line, or a question's "Quantum 4", would otherwise run as one more job. */
export function refuseNonJob(label: string, { line }: Row, cpu: number, sum: number, count: number): void {
  if (count > 0 && QUANTUM.test(label))
    throw new WorkloadError(`line ${line}`, `${show(label)} is no job; remove it, and give -quantum=${cpu}`);
  if (count < 2 || !SUMMARY.test(label)) return;
  const figures = [sum, sum / count, Math.round(sum / count)];
  if (ANSWER.test(label) || figures.some((figure) => Math.abs(figure - cpu) < 0.051))
    throw new WorkloadError(`line ${line}`, `${show(label)} looks like a summary, not a job; remove or rename it`);
}
