/** Whose code is executing. A call goes from Thread through Issued and Kernel, and Returning if it had to wait. */
export const enum Mode {
  /** No one's: the kernel is between steps, or has halted. */
  Outside,
  Thread,
  /** A thread made a call, and has yet to `yield*` it. */
  Issued,
  Kernel,
  /** A thread is being resumed in its `yield*`. */
  Returning,
  Handler,
  Listener,
}
