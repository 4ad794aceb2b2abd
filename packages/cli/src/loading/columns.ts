import type { Origin } from '@pintos-ts/workbench/modules/host';
import { SourceMap, type SourceMapPayload } from 'node:module';

// A user's file is rewritten before it runs. That keeps its lines, but a stack frame's column has to be traced back.

type Tracer = (line: number, column: number) => number;

const tracers = new Map<string, Tracer>();

/** From now on, stack frames give the columns that the file has on the disk. */
export function traceColumns(file: string, { columnBeforeEdits, mapOfTypes }: Origin): void {
  if (tracers.size === 0) Error.prepareStackTrace = formatStack;
  let types: SourceMap | undefined;
  function trace(line: number, column: number): number {
    const stripped = columnBeforeEdits(line, column);
    if (!mapOfTypes) return stripped;
    types ??= new SourceMap(mapOfTypes() as SourceMapPayload);
    const token = types.findEntry(line - 1, stripped - 1);
    return 'originalColumn' in token && token.originalLine === line - 1 ? token.originalColumn + 1 : stripped;
  }
  // A search meets the same few places in every run.
  const known: number[][] = [];
  tracers.set(file, (line, column) => ((known[line] ??= [])[column] ??= trace(line, column)));
}

function formatStack(error: Error, sites: NodeJS.CallSite[]): string {
  const frames = sites.map((site) => {
    const [text, trace] = [(site as { toString(): string }).toString(), tracers.get(site.getFileName() ?? '')];
    const [line, column] = [site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1];
    return trace ? text.replace(/\d+(?=\)?$)/, `${trace(line, column)}`) : text;
  });
  return [Error.prototype.toString.call(error), ...frames].join('\n    at ');
}
