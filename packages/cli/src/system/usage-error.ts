/** Bad usage or input: the user gets the message, no stack trace, and exit status 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export function isUsageError(error: unknown): error is Error {
  return (
    error instanceof Error &&
    ['UsageError', 'BadTestError', 'BootError', 'ProbeError', 'UnknownTestError', 'WorkloadError'].includes(error.name)
  );
}
