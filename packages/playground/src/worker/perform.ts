import type { Job, Progress, Tasks } from '../jobs/jobs.js';
import { check, inspect } from './tasks/exercise.js';
import { explore } from './tasks/explore.js';
import { judge, promise } from './tasks/judge.js';
import { probe } from './tasks/probe.js';
import { simulate } from './tasks/simulate.js';

type Performer<Task extends keyof Tasks> = (job: Job<Task>, progress: Progress) => Promise<Tasks[Task]['answer']>;

const performers: { [Task in keyof Tasks]: Performer<Task> } = {
  check,
  inspect,
  judge,
  promise,
  simulate,
  explore,
  probe,
};

export async function perform<Task extends keyof Tasks>(
  job: Job<Task>,
  progress: Progress,
): Promise<Tasks[Task]['answer']> {
  return performers[job.task](job, progress);
}
