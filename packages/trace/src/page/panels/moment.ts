import { lateness } from '../../analyse/jobs.js';
import type { Replay } from '../../analyse/replay.js';
import type { ThreadState } from '../../analyse/state.js';
import { onIdleStretch } from '../../words/cpus.js';
import { onInversion, onMiss } from '../../words/findings.js';
import { tick } from '../../words/format.js';
import { held } from '../../words/switches.js';
import { brief, button, byId, element } from '../dom.js';
import { lastUpTo, stretchAt } from '../search.js';
import type { View } from '../view.js';
import { blockedTable, readyTable } from './queues.js';
import { describeEvent, donationChain, whyRunning } from './story.js';

const MOST_ALERTS = 3;

/** The panel that says what has just happened, who has the CPU and why, and who waits for what. */
export function showMoment(view: View): void {
  const { run, runs, event, time } = view;
  const state = run.stateAt(event);
  const step = lastUpTo(run.steps, event);
  const heading = `${runs.length > 1 ? `${run.title}: tick` : 'Tick'} ${tick(time)}, event ${Math.max(0, step)}`;
  const last = run.steps[step];
  const when = last !== undefined && run.events.time(last) < time ? `At tick ${tick(run.events.time(last))}: ` : '';
  const isOver = time > run.log.end;
  const isMany = run.log.cpus > 1;
  const hadFocus = document.activeElement?.matches('.cpus button');

  byId('story').replaceChildren(
    element('h2', heading),
    element('p', last === undefined ? 'Nothing has happened yet.' : when + describeEvent(state, last)),
    ...(isOver ? [] : alertsAt(view)).map((text) => element('p', text, 'alert')),
    ...(isMany && !isOver ? [element('h3', 'CPUs'), cpuButtons(view, state)] : []),
    element('h3', isMany ? `On CPU ${view.cpu}` : 'On the CPU'),
    ...(isOver ? [element('p', `This run ends at tick ${tick(run.log.end)}.`)] : onCpu(view, state)),
  );
  byId('queues').replaceChildren(...(isOver ? [] : [...readyTable(run, state, time), ...blockedTable(run, state)]));

  const chosen = document.querySelector<HTMLElement>('.cpus [aria-pressed=true]');
  if (chosen?.parentElement) chosen.parentElement.scrollTop = chosen.offsetTop - chosen.parentElement.clientHeight / 2;
  if (hadFocus) chosen?.focus();
}

/** What is going wrong at the selected moment. */
function alertsAt({ run, event, time, cpu }: View): string[] {
  const inversions = run.inversions.filter(({ stretches }) =>
    stretches.some(([from, to]) => from <= event && event < to),
  );
  const idle = stretchAt(run.cpus[cpu]?.idleStretches ?? [], event);
  // A job is still shown at the event that finishes it.
  const late = [...run.jobs.values()]
    .flatMap((jobs) => (run.events.time(event) === time && stretchAt(jobs, event - 1)) || stretchAt(jobs, event) || [])
    .filter((job) => job.due <= time && lateness(run.events, job) > 0);
  return [
    ...inversions.slice(0, MOST_ALERTS).map((inversion) => onInversion(run, inversion).text),
    ...(idle ? [onIdleStretch(run, idle)] : []),
    ...late.slice(0, MOST_ALERTS).map((job) => `Missed deadline: ${onMiss(run, job)}`),
  ];
}

function cpuButtons(view: View, { running }: Replay): Node {
  const buttons = running.map(({ id }, cpu) => {
    const text = `${cpu}: ${view.run.thread(id)}`;
    const choice = button(text, () => view.selectCpu(cpu), id === 0 && cpu !== view.cpu ? 'quiet' : '');
    // A key moves among them, so Tab need stop only once.
    return Object.assign(choice, {
      title: `CPU ${text}`,
      ariaPressed: String(cpu === view.cpu),
      tabIndex: cpu === view.cpu ? 0 : -1,
    });
  });
  return element('div', buttons, 'cpus');
}

function onCpu({ run, cpu }: View, state: Replay): Node[] {
  const { index } = state;
  const current = state.running[cpu] as ThreadState;
  const values = [...run.plots.keys()].flatMap((name) => {
    const value = run.valueAt(name, current.id, index) ?? run.valueAt(name, 0, index);
    return value === undefined ? [] : [`, ${name} ${brief(value)}`];
  });
  const job = stretchAt(run.jobs.get(current.id) ?? [], index);
  const hasLeft = current.id !== 0 && current.state !== 'running';
  const sentences = [
    ...whyRunning(run, index, cpu),
    ...(job ? [`Its job: release at tick ${tick(job.release)}, due at tick ${tick(job.due)}.`] : []),
    ...(current.spinsOn ? [`Now it spins on ${held(state, current.spinsOn)}.`] : []),
    ...(hasLeft ? ['Now it is leaving the CPU.'] : []),
  ];
  return [
    element('p', [element('b', run.thread(current.id)), element('span', values, 'quiet')]),
    ...sentences.map((sentence) => element('p', sentence)),
    ...(hasLeft ? [] : donationChain(state, current)).map((link) => element('div', link, 'donation')),
  ];
}
