import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { explore } from '@pintos-ts/testkit';
import { describe, expect, test, vi } from 'vitest';

const build = defineKernel({ schedulers: [priority()] });

const fresh = (name) => ({
  async load() {
    vi.resetModules();
    return (await import(`../src/${name}.ts`)).default;
  },
});

describe.each([
  ['philosophers', 'Cycle: "plato" -> "kant" -> "hume"'],
  ['counter', 'the counter is 1, not 2'],
  ['condition', 'took an item from an empty shelf'],
  ['wake-up', '"main" is in thread.block()'],
])('%s', { timeout: 120_000 }, (name, symptom) => {
  test('passes a plain run', async () => {
    expect(build.boot().run(await fresh(name).load()).outcome).toBe('finished');
  });

  test('is found, with one cause, and replays byte for byte', async () => {
    const { findings } = await explore(build, fresh(name));
    expect(findings).toHaveLength(1);
    const [{ flags, result }] = findings;
    expect(result.report).toContain(symptom);
    expect(build.boot(flags).run(await fresh(name).load()).output).toBe(result.output);
  });

  test('has a mended twin, in which nothing is found', async () => {
    const { report, schedules } = await explore(build, fresh(`${name}-mended`));
    expect(report).toBe('');
    expect(schedules).toBeGreaterThan(2);
  });
});

describe('a counter guarded by turning interrupts off', { timeout: 120_000 }, () => {
  const twoCpus = defineKernel({ schedulers: [priority()], cpus: 2 });
  const runs = 200;

  test('is sound on one CPU', async () => {
    expect((await explore(build, fresh('two-cpus'), { runs })).report).toBe('');
  });

  test('loses an update on two', async () => {
    const { findings } = await explore(twoCpus, fresh('two-cpus'), { runs });
    expect(findings).toMatchObject([{ result: { message: expect.stringContaining('the counter is 1, not 2') } }]);
  });

  test('is mended by a spinlock', async () => {
    const { report, schedules } = await explore(twoCpus, fresh('two-cpus-mended'), { runs });
    expect(report).toBe('');
    expect(schedules).toBeGreaterThan(2);
  });
});
