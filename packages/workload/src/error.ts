export type Path = readonly (string | number)[];

/** Bad input. Callers recognise it by its name. */
export class WorkloadError extends Error {
  override readonly name = 'WorkloadError';
  readonly problem: string;
  readonly path: Path | undefined;
  /** Whether a job table was expected and there was none, as against one with a fault in it. */
  foundNoTable = false;

  /** `place` is a path into the data, or words such as "line 3". */
  constructor(place: Path | string, problem: string) {
    const where = typeof place === 'string' ? place : formatPath(place);
    super(where === '' ? problem : `${where}: ${problem}`);
    this.problem = problem;
    this.path = typeof place === 'string' ? undefined : place;
  }
}

function formatPath(path: Path): string {
  const part = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : /^[\w$]{1,60}$/.test(key) ? `.${key}` : `[${show(key)}]`;
  return path.map(part).join('').replace(/^\./, '');
}

/** A value as it should read in a message: short, and never expanded, since aliases can make it huge. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === undefined || value === null) return 'nothing';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  return typeof value === 'object' ? 'a mapping' : `${value as string | number | boolean}`;
}

export function refuseAt(place: Path | string, problem: string): never {
  throw new WorkloadError(place, problem);
}
