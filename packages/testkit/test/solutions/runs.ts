import { defineWorkload } from '@pintos-ts/workload';
import { ruleSets } from '../../src/index.js';
import { Referee } from '../../src/rules/referee.js';
import { sizeOf } from '../../src/search/steps.js';
import { generated } from '../../src/workloads/dice.js';

const DEFAULT_RUNS = 300;
/** A workload above this size lasts some ten seconds or more, and costs as much as dozens of others. */
const LONG = 120;
/** Most bugs show within this many short ones. */
const SHORT_FIRST = 60;
const made = new Map();

export function refereeOf(plugin, name, workload, frequency) {
  const referee = new Referee({ plugin, flags: [], machine: { frequency } }, ruleSets[name].rules);
  referee.start(workload.program);
  referee.step(Infinity);
  return referee;
}

/** The workloads of a default `verify`, with no long one near the start. They are made once for all tests. */
function workloadsFrom(generate) {
  if (!made.has(generate)) {
    const all = [...generated(generate, DEFAULT_RUNS, 0)].map((data, place) => ({
      data,
      place: sizeOf(data) > LONG ? Math.max(place, SHORT_FIRST) : place,
    }));
    made.set(
      generate,
      all.sort((a, b) => a.place - b.place),
    );
  }
  return made.get(generate);
}

/** A referee for each of the default runs, with nothing shrunk and no look at the contract. */
export function* refereed(plugin, name) {
  for (const entry of workloadsFrom(ruleSets[name].workload)) {
    yield refereeOf(plugin, name, (entry.workload ??= defineWorkload(entry.data)));
  }
}
