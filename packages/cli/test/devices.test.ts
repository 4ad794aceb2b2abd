import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openBench } from '@pintos-ts/workbench/bench';
import { loadProgram } from '@pintos-ts/workbench/programs';
import { programModule } from '../src/loading/user-module.js';
import { cli, example, file, folder } from './support.js';

const bell = "{ name: 'bell', line: 5, attach: (bus) => ({ ringIn: (ticks) => bus.after(ticks, bus.raise) }) }";

test("run attaches a program's devices", () => {
  expect(cli(['run', example('custom-kernel/src/program.ts')])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2.3: contents of sector 40\n'),
  });
});

test('explore finds a wake-up that a device sent too soon, and the replay has the device too', () => {
  file(
    'early.cjs',
    `const bell = ${bell};
    exports.devices = [bell];
    exports.default = function* ({ port, intr, thread, cpu }) {
      const self = thread.current();
      intr.register(bell.line, () => self.status === 'blocked' && thread.unblock(self));
      port(bell).ringIn(0.5);
      yield* cpu.compute(0);
      yield* intr.disable();
      yield* thread.block();
    };`,
  );
  expect(cli('run early.cjs').status).toBe(0);
  const { findings } = JSON.parse(cli('explore early.cjs --runs 100 --json').stdout);
  expect(findings).toMatchObject([{ outcome: 'deadlock', repeatable: true }]);
});

const withDevices = (list) => file('bad.cjs', `exports.default = function* () {}; exports.devices = ${list};`);

test.each([
  [bell, 'devices must be a list'],
  [`[${bell}, undefined]`, 'devices[1] is no device: its name must be a string'],
  ["[{ name: 'bell', line: 5 }]", 'its attach must be a function'],
])('the devices %s are refused', async (list, message) => {
  await expect(loadProgram(await openBench({}), programModule(join(folder, withDevices(list))))).rejects.toThrow(
    message,
  );
});

test.each(['run', 'explore'])('%s refuses two devices on one line', (command) => {
  expect(cli([command, withDevices(`[${bell}, ${bell}]`)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('wants line 5, which "bell" has'),
  });
});
