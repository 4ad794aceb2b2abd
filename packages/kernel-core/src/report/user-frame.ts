/** The frames of an error's stack that are the user's: not the kernel's, not Node's, and if possible no library's. */
export function userFrames(error: unknown): string[] {
  const ownFolder = folderOf(framesOf(new Error())[0] ?? '').replace(/report[\\/]$/, '');
  const all = framesOf(error);
  // Whoever started the kernel had no part in the fault.
  const entry = all.findIndex((frame) => /^[\w.]*\binKernel\b/.test(frame) && frame.includes(ownFolder));
  const outside = (entry < 0 ? all : all.slice(0, entry)).filter(
    (frame) => !frame.includes(ownFolder) && !/(^|\()node:/.test(frame),
  );
  const own = outside.filter((frame) => !frame.includes('node_modules'));
  return own.length > 0 ? own : outside.slice(0, 1);
}

function framesOf(error: unknown): string[] {
  const stack = (error as Partial<Error> | null | undefined)?.stack;
  const lines = typeof stack === 'string' ? stack.split('\n') : [];
  // V8 writes "at name (file:line:column)"; other engines write "name@file:line:column".
  return lines
    .filter((line) => /^(\s+at |[^\s@]*@).*:\d+:\d+\)?$/.test(line))
    .map((line) => line.replace(/^\s+at /, ''));
}

function folderOf(frame: string): string {
  return frame.replace(/^[^(]* \(|^[^/\\]*@/, '').replace(/[^\\/]*$/, '');
}
