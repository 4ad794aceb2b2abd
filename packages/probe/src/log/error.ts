/** A log or a kernel that cannot be judged. The message says what to do. */
export class ProbeError extends Error {
  override readonly name = 'ProbeError';
}
