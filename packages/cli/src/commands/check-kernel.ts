import { selectTests } from '@pintos-ts/pintos-tests';
import { withProgress } from '../output/progress.js';
import { warn } from '../output/terminal.js';
import { withQemu } from '../real-kernel/qemu.js';
import { runStockTests, type KernelTestResult } from '../real-kernel/stock-tests.js';
import { describeKernel, findKernel } from '../real-kernel/tree.js';

export async function checkKernel(
  folder: string,
  patterns: readonly string[],
  qemu: string | undefined,
): Promise<KernelTestResult[]> {
  const tests = selectTests(patterns);
  const kernel = findKernel(folder);
  warn(describeKernel(kernel));
  let done = 0;
  const results = await withProgress((show) =>
    withQemu(kernel, qemu, (boot) =>
      runStockTests(tests, kernel.image, boot, () => {
        done++;
        show(() => `${done} of ${tests.length} tests done`);
      }),
    ),
  );
  for (const { test, slowCrash } of results) {
    if (slowCrash !== undefined)
      warn(`warning: ${test.name} passes, but crashed on a slower machine, which points to a race: ${slowCrash}`);
  }
  const [stray] = results.filter(({ passed }) => passed).flatMap(strayLinesIn);
  if (stray !== undefined)
    warn(
      `warning: lines of your own, such as "${stray.slice(0, 60)}", are passed over here. Most tests of "make check" fail on them`,
    );
  return results;
}

function strayLinesIn({ test, run }: KernelTestResult): string[] {
  const prefix = `(${test.name}) `;
  const lines = run.output.split('\n');
  return lines
    .slice(lines.indexOf(`${prefix}begin`), lines.indexOf(`${prefix}end`))
    .filter((line) => line !== '' && !line.startsWith(prefix));
}
