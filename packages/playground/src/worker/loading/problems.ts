import type { RunResult } from '@pintos-ts/kernel-core';
import { SourceError } from '@pintos-ts/workbench/user-module';
import type { Problem } from '../../jobs/jobs.js';

function placeIn(frames: string): Problem['place'] {
  const [, file, line] = /[ (@]\.\/([^\s/:]+):(\d+):\d+\)*$/m.exec(frames) ?? [];
  return file === undefined ? undefined : { file: decodeURIComponent(file), line: Number(line) };
}

export function problemOf(error: unknown): Problem {
  if (error instanceof SourceError) return { message: error.message, place: error.place };
  const { message = error, stack, cause } = Object(error) as Partial<Error>;
  const causeStack = (cause as Error | undefined)?.stack;
  // If `create` throws, the kernel's own error gives the frame in its message.
  return { message: String(message), place: placeIn(`${String(message)}\n${causeStack}\n${stack}`) };
}

export function panicOf(result: RunResult | undefined): Problem | undefined {
  if (result?.outcome !== 'panic') return undefined;
  return { message: result.message, place: placeIn((result.frames ?? []).map((frame) => ` ${frame}`).join('\n')) };
}
