import { roundTicks } from '@pintos-ts/hw-timer';
import { closest } from 'fastest-levenshtein';
import type * as v from 'valibot';
import { cpuOf } from '../bursts.js';
import { show, WorkloadError, type Path } from '../error.js';
import type { Block, Step } from '../plan.js';
import { Affinities } from './affinity.js';
import { conformMapping, unknown } from './conform.js';
import { Cost } from './cost.js';
import { MAX_LOOP_DEPTH } from './limits.js';
import { checkParams, sizeOfParams, withBurst } from './params.js';
import { CREATED_SHAPE, isMapping, STEP_SHAPES } from './shapes.js';

type Kind = keyof typeof STEP_SHAPES;
const KINDS = [...Object.keys(STEP_SHAPES), 'yield'];

/** Checked steps, and what they come to. */
interface Script extends Block {
  readonly steps: Step[];
  readonly cost: Cost;
  cpu: number;
  hasIo: boolean;
  depth: number;
}

/** The least that a step takes in a file. */
const STEP_SIZE = 5;

export class StepChecker {
  /** The names of those that the steps use. */
  readonly locks = new Set<string>();
  readonly affinities = new Affinities();
  readonly firstCreatedAt = new Map<string, Path>();
  private readonly semaphores: ReadonlyMap<string, number>;
  /** Each list is checked once, however many aliases lead to it. Otherwise a small file could take for ever. */
  private readonly checked = new Map<unknown[], Script>();

  constructor(semaphores: ReadonlyMap<string, number>) {
    this.semaphores = semaphores;
  }

  check(list: unknown[], path: Path, depth = 0): Script {
    const known = this.checked.get(list);
    if (depth + (known?.depth ?? 0) > MAX_LOOP_DEPTH) {
      throw new WorkloadError(path.slice(0, 4), `loops and creates may be nested at most ${MAX_LOOP_DEPTH} deep`);
    }
    if (known) return known;
    const script: Script = { steps: [], cost: new Cost(), cpu: 0, hasIo: false, depth: 0 };
    for (const [index, item] of list.entries()) {
      const step = this.step(item, [...path, index], script, depth);
      script.cost.size += STEP_SIZE;
      script.cost.checkSize(path);
      if (step === undefined) continue;
      script.steps.push(step);
      script.cpu = roundTicks(script.cpu + cpuOf(step));
      script.hasIo ||= step.kind === 'io' || (step.kind === 'repeat' && step.hasIo);
    }
    this.checked.set(list, script);
    return script;
  }

  private step(item: unknown, path: Path, script: Script, depth: number): Step | undefined {
    const kind = kindOf(item, path);
    if (kind !== 'repeat') script.cost.steps++;
    if (kind === 'yield') return { kind };
    const shape = STEP_SHAPES[kind] as v.GenericSchema<Record<string, unknown>> & { entries: object };
    const fields = conformMapping(shape, item, path);
    const amount = fields[kind] as number;
    switch (kind) {
      case 'repeat':
        return addLoop(script, amount, this.check(fields.steps as unknown[], [...path, 'steps'], depth + 1));
      case 'create':
        return this.create(fields.create, [...path, 'create'], script, depth);
      case 'interrupt':
        return this.interrupt(
          amount,
          fields.up === undefined ? undefined : `${fields.up as string}`,
          path,
          script.cost,
        );
      case 'run':
      case 'spin':
      case 'io':
        script.cost.ticks = roundTicks(script.cost.ticks + roundTicks(amount));
        return kind === 'io' && amount === 0 ? undefined : { kind, amount };
      case 'sleep':
        script.cost.ticks += Math.max(0, amount);
        return { kind, amount };
      case 'setPriority':
      case 'setNice':
        return { kind, amount };
    }
    const [text, lock] = [String(fields[kind]), `${(fields.lock ?? '') as string}`];
    script.cost.size += text.length + lock.length;
    if (kind === 'acquire' || kind === 'release' || lock !== '') this.locks.add(lock || text);
    if (kind === 'down' || kind === 'up') this.checkDeclared(text, [...path, kind]);
    return kind === 'wait' || kind === 'signal' || kind === 'broadcast' ? { kind, text, lock } : { kind, text };
  }

  private create(item: unknown, path: Path, script: Script, depth: number): Step {
    const { priority, nice, ...thread } = conformMapping(CREATED_SHAPE, item, path);
    const block = this.check(thread.steps, [...path, 'steps'], depth + 1);
    const given = checkParams(thread.params, path);
    const name = String(thread.name);
    if (!this.firstCreatedAt.has(name)) this.firstCreatedAt.set(name, path);
    script.cost.add(block.cost, 1);
    script.cost.addThreads(name, 1);
    script.cost.size += name.length + sizeOfParams(given) + (thread.affinity?.length ?? 0);
    const affinity = this.affinities.note(thread.affinity, path);
    script.depth = Math.max(script.depth, block.depth + 1);
    return { kind: 'create', thread: { name, priority, nice, affinity, block, ...withBurst(given, block) } };
  }

  private interrupt(amount: number, up: string | undefined, path: Path, cost: Cost): Step {
    if (up !== undefined) this.checkDeclared(up, [...path, 'up']);
    cost.interrupts++;
    cost.ticks += amount;
    cost.size += up?.length ?? 0;
    return { kind: 'interrupt', amount, up };
  }

  private checkDeclared(name: string, path: Path): void {
    if (this.semaphores.has(name)) return;
    const hint =
      this.semaphores.size > 0 ? `Did you mean ${show(closest(name.slice(0, 60), [...this.semaphores.keys()]))}? ` : '';
    throw new WorkloadError(
      path,
      `undeclared semaphore ${show(name)}. ${hint}Expected its initial value under "semaphores"`,
    );
  }
}

function addLoop(script: Script, times: number, { steps, cpu, hasIo, cost, depth }: Script): Step | undefined {
  script.cost.add(cost, times);
  // Going round an empty loop takes the host time too.
  if (times * cost.steps === 0) script.cost.steps += Math.max(1, times);
  script.depth = Math.max(script.depth, depth + 1);
  // A loop that does nothing must not stand between a thread and its first or last I/O.
  if (times === 0 || steps.length === 0) return undefined;
  if (steps.every(({ kind }) => kind === 'io')) return { kind: 'io', amount: roundTicks(times * cost.ticks) };
  return { kind: 'repeat', amount: times, steps, cpu, hasIo };
}

function kindOf(item: unknown, path: Path): Kind | 'yield' {
  if (item === 'yield') return item;
  const keys = isMapping(item) ? Object.keys(item) : typeof item === 'string' ? [item] : [];
  const kinds = keys.filter((key) => KINDS.includes(key) && !(key === 'up' && keys.includes('interrupt')));
  if (kinds.length > 1) throw new WorkloadError(path, `expected one step to an item, got ${kinds.join(' and ')}`);
  const [kind] = kinds;
  if (kind === 'yield') throw new WorkloadError(path, 'expected the bare word yield, with no value');
  if (kind !== undefined && isMapping(item)) return kind as Kind;
  if (kind !== undefined) throw new WorkloadError(path, `expected a value: write { ${kind}: ... }`);
  const stranger = keys.find((key) => key !== 'lock' && key !== 'steps');
  if (stranger !== undefined) throw unknown('step', stranger, KINDS, path);
  throw new WorkloadError(path, `expected a step, such as { run: 3 } or yield; got ${show(item)}`);
}
