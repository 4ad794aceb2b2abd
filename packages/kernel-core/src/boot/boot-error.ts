/** Bad flags, options or plugins. Callers recognise it by its name, which survives two copies of this package. */
export class BootError extends Error {
  override readonly name = 'BootError';
}
