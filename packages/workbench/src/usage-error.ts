/** Bad usage or input. The user gets the message, and no stack trace. A `cause` is what the user's own code threw. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export function isUsageError(error: unknown): error is Error {
  return (
    error instanceof Error &&
    ['UsageError', 'BadTestError', 'BootError', 'ProbeError', 'UnknownTestError', 'WorkloadError'].includes(error.name)
  );
}

/** Runs code from a user's file, and blames that file for what it throws. */
export function blaming<T>(source: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new UsageError(`${source}: ${(cause as Error | undefined)?.message ?? String(cause)}`, { cause });
  }
}
