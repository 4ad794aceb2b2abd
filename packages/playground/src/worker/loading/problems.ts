import type { RunResult } from '@pintos-ts/kernel-core';
import type { Problem } from '../../jobs/jobs.js';

/** A mistake in a file, where no stack leads to it. */
export class FileError extends Error {
  readonly place: Problem['place'];

  constructor(message: string, file?: string, line?: number) {
    super(message);
    this.place = file === undefined || line === undefined ? undefined : { file, line };
  }
}

/** The name of a user's file in stack frames. It may hold no space or quote. */
export const sourceUrl = (file: string): string =>
  `./${encodeURIComponent(file).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`;

function placeIn(frames: string): Problem['place'] {
  const [, file, line] = /[ (@]\.\/([^\s/:]+):(\d+):\d+\)*$/m.exec(frames) ?? [];
  return file === undefined ? undefined : { file: decodeURIComponent(file), line: Number(line) };
}

export function problemOf(error: unknown): Problem {
  if (error instanceof FileError) return { message: error.message, place: error.place };
  const { message = error, stack, cause } = Object(error) as Partial<Error>;
  const causeStack = (cause as Error | undefined)?.stack;
  // If `create` throws, the kernel's own error gives the frame in its message.
  return { message: String(message), place: placeIn(`${String(message)}\n${causeStack}\n${stack}`) };
}

export function panicOf(result: RunResult | undefined): Problem | undefined {
  if (result?.outcome !== 'panic') return undefined;
  return { message: result.message, place: placeIn((result.frames ?? []).map((frame) => ` ${frame}`).join('\n')) };
}
