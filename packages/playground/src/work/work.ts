import { isFileName, MOST_FILES } from '@pintos-ts/workbench/assignment';
import * as v from 'valibot';

/** Saved work and links outlive the release that wrote them. Add only optional fields, or raise this and convert. */
export const VERSION = 1;

const KINDS = ['scheduler', 'program', 'workload', 'helper'] as const;

const text = v.optional(v.string(), '');
const flag = v.optional(v.boolean(), false);

const fileShape = v.object({
  name: v.pipe(v.string(), v.check(isFileName, 'a file has a bad name')),
  kind: v.picklist(KINDS),
  text: v.string(),
});

const workShape = v.object({
  version: v.literal(VERSION),
  files: v.pipe(
    v.array(fileShape),
    v.minLength(1, 'it has no files'),
    v.maxLength(MOST_FILES, `it has more than ${MOST_FILES} files`),
    v.check((files) => new Set(files.map(({ name }) => name)).size === files.length, 'two files have one name'),
  ),
  /** The file in the editor. */
  open: text,
  view: v.optional(v.picklist(['exercise', 'simulate', 'manual']), 'exercise'),
  /** The Real kernel tab is in front of that view. It is no value of `view`, which earlier releases would refuse. */
  showsProbe: v.optional(v.boolean()),
  exercise: v.optional(
    v.object({ step: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0)), 0), flags: text, handout: flag }),
    {},
  ),
  // Settings are kept as they were typed. The kernel and the readers check them.
  simulation: v.optional(
    v.object({
      input: text,
      /** Names of bundled schedulers, and of the user's scheduler files. */
      schedulers: v.optional(v.array(v.string()), () => ['priority']),
      flags: text,
      cpus: v.optional(v.string(), '1'),
      switchCost: text,
      migrationCost: text,
      frequency: text,
      until: text,
      lowerIsHigher: flag,
      columns: text,
      // These four are for a program.
      timeLimit: text,
      replay: text,
      bound: text,
      runs: text,
      /** Such as `fair` and `bounded-wait=500`. */
      promises: v.optional(v.array(v.string()), () => []),
    }),
    {},
  ),
});

/** Everything that a reload keeps and a link holds. */
export type Work = v.InferOutput<typeof workShape>;
export type WorkFile = v.InferOutput<typeof fileShape>;
export type Kind = WorkFile['kind'];
export type Simulation = Work['simulation'];

export const newWork = (files: readonly WorkFile[]): Work => v.parse(workShape, { version: VERSION, files });

/** Its message completes "The link ..." or "The saved work ...". */
export class Unreadable extends Error {}

export function checkVersion(version: unknown): void {
  if (typeof version !== 'number' || version <= VERSION) return;
  throw new Unreadable(`was made by a later release, in format ${version}. Open it in a newer playground`);
}

export function readWork(json: string): Work {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    throw new Unreadable('is damaged: it does not hold JSON');
  }
  checkVersion((Object(data) as { version?: unknown }).version);
  const { success, output, issues } = v.safeParse(workShape, data, { abortEarly: true });
  if (success) return output;
  const [issue] = issues;
  const fault = issue.kind === 'validation' ? issue.message : `${v.getDotPath(issue) ?? 'its content'} is wrong`;
  throw new Unreadable(`is damaged: ${fault}`);
}
