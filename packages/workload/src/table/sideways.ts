import { WorkloadError } from '../error.js';
import { roleOf, type Role } from './headers.js';

/** A label, and then nothing or the jobs' cells. A plural with nothing after it is a title. */
function labelOf(line: string): Role | undefined {
  const [, label = '', rest = ''] = /^[|\s"]*([\p{L} ()/._-]*?)(?:$|["\s]*[,;|\t]| (?=\S*\d))(.*)/u.exec(line) ?? [];
  if (rest.trim() === '')
    return /s$/i.test(label.trim()) && !/process$/i.test(label.trim()) ? undefined : roleOf(label);
  return /\d/.test(rest) ? roleOf(label) : undefined;
}

/** Headers that run down the side would be taken for titles, and all that follows "Burst" for bursts. */
export function refuseSideways(text: string): void {
  const lines = text.slice(0, 2 ** 12).split('\n');
  const labels = lines.flatMap((each, index) => (/[\p{L}\d]/u.test(each) ? { role: labelOf(each), index } : []));
  const at = labels.findIndex(({ role }) => role === 'burst');
  const [before, burst, after] = [labels[at - 1], labels[at], labels[at + 1]];
  if (!burst || ![before, after].some((label) => label?.role && label.role !== 'burst')) return;
  throw new WorkloadError(
    `line ${burst.index + 1}`,
    'the headers stand one below another; expected them side by side, and then one job to a line',
  );
}
