/** The first frame of an error's stack that is the user's: not the kernel's, not Node's, and if possible no library's. */
export function userFrame(error: unknown): string | undefined {
  const ownFolder = folderOf(framesOf(new Error())[0] ?? '').replace(/report[\\/]$/, '');
  const outside = framesOf(error).filter((frame) => !frame.includes(ownFolder) && !/(^|\()node:/.test(frame));
  return outside.find((frame) => !frame.includes('node_modules')) ?? outside[0];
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
