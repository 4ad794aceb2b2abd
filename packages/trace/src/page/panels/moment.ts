import type { Replay, ThreadState } from '../../analyse/replay.js';
import { onInversion } from '../../words/findings.js';
import { tick } from '../../words/format.js';
import { obstacle } from '../../words/switches.js';
import { brief, byId, element, table } from '../dom.js';
import type { Run } from '../run.js';
import { lastUpTo } from '../search.js';
import type { View } from '../view.js';
import { describeEvent, donationChain, whyRunning } from './story.js';

const MOST_ROWS = 40;

/** The panel that says what has just happened, who has the CPU and why, and who waits for what. */
export function showMoment({ run, runs, event, time }: View): void {
  const state = run.stateAt(event);
  const step = lastUpTo(run.steps, event);
  const heading = `${runs.length > 1 ? `${run.title}: tick` : 'Tick'} ${tick(time)}, event ${Math.max(0, step)}`;
  const last = run.steps[step];
  const when = last !== undefined && run.events.time(last) < time ? `At tick ${tick(run.events.time(last))}: ` : '';
  const isOver = time > run.log.end;
  const inversions = run.inversions.filter(({ stretches }) =>
    stretches.some(([from, to]) => from <= event && event < to),
  );

  byId('story').replaceChildren(
    element('h2', heading),
    element('p', last === undefined ? 'Nothing has happened yet.' : when + describeEvent(state, last)),
    ...inversions.slice(0, 3).map((inversion) => element('p', onInversion(run, inversion).text, 'alert')),
    element('h3', 'On the CPU'),
    ...(isOver ? [element('p', `This run ends at tick ${tick(run.log.end)}.`)] : onCpu(run, state)),
  );
  byId('queues').replaceChildren(...(isOver ? [] : [...readyTable(run, state, time), ...blockedTable(run, state)]));
}

function onCpu(run: Run, state: Replay): Node[] {
  const { current, index } = state;
  const values = [...run.plots.keys()].flatMap((name) => {
    const value = run.valueAt(name, current.id, index) ?? run.valueAt(name, 0, index);
    return value === undefined ? [] : [`${name} ${brief(value)}`];
  });
  const hasLeft = current.id !== 0 && current.state !== 'running';
  const chain = hasLeft ? [] : donationChain(state);
  return [
    element('p', [
      element('b', run.thread(current.id)),
      element(
        'span',
        values.map((value) => `, ${value}`),
        'quiet',
      ),
    ]),
    ...[...whyRunning(run, index), ...(hasLeft ? ['Now it is leaving the CPU.'] : [])].map((sentence) =>
      element('p', sentence),
    ),
    ...chain.map((link) => element('div', link, 'donation')),
  ];
}

function readyTable(run: Run, { ready, index }: Replay, time: number): Node[] {
  const plots = [...run.plots].filter(([, series]) => series.size > 1 || !series.has(0)).map(([name]) => name);
  const rows = ready
    .first(MOST_ROWS)
    .map(({ id, since }) => [
      run.thread(id),
      ...plots.map((name) => run.valueAt(name, id, index)).map((value) => (value === undefined ? '-' : brief(value))),
      tick(time - run.events.time(since)),
    ]);
  const order = run.order === 'priority' ? 'by priority, then wait' : 'longest wait first';
  return section(
    `Ready: ${ready.size}${ready.size > 1 ? `, ${order}` : ''}`,
    ['thread', ...plots, 'waited'],
    rows,
    ready.size,
  );
}

function blockedTable(run: Run, replay: Replay): Node[] {
  const inState = (wanted: string): ThreadState[] => replay.threads.filter(({ state }) => state === wanted);
  const threads = [...inState('blocked'), ...inState('asleep')];
  const rows = threads
    .slice(0, MOST_ROWS)
    .map((thread) => [
      run.thread(thread.id),
      String(thread.priority),
      `${thread.state === 'asleep' ? 'asleep ' : ''}${obstacle(replay, thread)}`,
    ]);
  return section(`Blocked: ${threads.length}`, ['thread', 'priority', 'why'], rows, threads.length);
}

function section(title: string, headings: string[], rows: string[][], total: number): Node[] {
  return [
    element('h3', title),
    ...(rows.length > 0 ? [table(headings, rows)] : []),
    ...(total > rows.length ? [element('p', `and ${total - rows.length} more`, 'quiet')] : []),
  ];
}
