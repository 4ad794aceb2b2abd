import { roundStep } from '../analyse/axis.js';
import { byId } from './dom.js';
import type { Timeline } from './draw/timeline.js';
import type { View } from './view.js';

/** A pointer that moves less than this many pixels has clicked. */
const SLOP = 4;

export function connectControls(view: View, timeline: Timeline): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  function setTheme(isDark: boolean): void {
    dataset.theme = isDark ? 'dark' : 'light';
    timeline.redraw();
  }
  if (!dataset.theme) {
    setTheme(dark.matches);
    dark.onchange = () => setTheme(dark.matches);
  }

  /** By key, and by button where there is one. */
  const actions: [keys: string[], id: string | undefined, action: () => void][] = [
    [['ArrowLeft', 'p'], 'previous', () => view.step(view.run.steps, -1)],
    [['ArrowRight', 'n'], 'next', () => view.step(view.run.steps, 1)],
    [['Shift ArrowLeft', 'P'], undefined, () => view.step(view.run.switches, -1)],
    [['Shift ArrowRight', 'N'], undefined, () => view.step(view.run.switches, 1)],
    [['Home'], undefined, () => view.select(view.run, view.run.steps[0] ?? -1)],
    [['End'], undefined, () => view.select(view.run, view.run.events.length - 1)],
    [['+', '='], 'zoom-in', () => view.zoom(2)],
    [['-'], 'zoom-out', () => view.zoom(1 / 2)],
    [['0'], 'fit', () => view.show(0, Infinity)],
    [['a'], undefined, () => view.pan(-1 / 4)],
    [['d'], undefined, () => view.pan(1 / 4)],
    [['e'], undefined, () => view.setAxis(view.axis === 'time' ? 'event' : 'time')],
    [[], 'by-time', () => view.setAxis('time')],
    [[], 'by-event', () => view.setAxis('event')],
    [['s'], undefined, () => (view.nextRun(), timeline.reveal(view.run))],
    [['c'], undefined, () => view.selectCpu((view.cpu + 1) % view.run.log.cpus)],
    [['t'], 'theme', () => setTheme(dataset.theme !== 'dark')],
  ];
  for (const [, id, action] of actions) if (id) byId(id).onclick = action;
  document.onkeydown = (event) => {
    const key = event.shiftKey && event.key.startsWith('Arrow') ? `Shift ${event.key}` : event.key;
    const action = actions.find(([keys]) => keys.includes(key))?.[2];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
  connectPointer(view, timeline);
}

function connectPointer(view: View, timeline: Timeline): void {
  const canvas = byId('canvas');
  const positionOf = ({ offsetX }: MouseEvent): number => view.left + timeline.shareAt(offsetX) * view.width;
  let grip: { x: number; left: number; moved: boolean } | undefined;

  canvas.onpointerdown = ({ offsetX, pointerId, button }) => {
    if (button !== 0) return;
    canvas.setPointerCapture(pointerId);
    grip = { x: offsetX, left: view.left, moved: false };
  };
  canvas.onpointermove = ({ offsetX }) => {
    if (!grip || !(grip.moved ||= Math.abs(offsetX - grip.x) > SLOP)) return;
    view.show(grip.left + (timeline.shareAt(grip.x) - timeline.shareAt(offsetX)) * view.width, view.width);
  };
  canvas.onpointerup = (event) => {
    const share = timeline.shareAt(event.offsetX);
    if (grip && !grip.moved && share >= 0 && share <= 1) {
      // A round time, within a few pixels of the click.
      const grain = view.axis === 'time' ? roundStep(view.width / 600) : 1;
      view.selectAt(timeline.runAt(event.offsetY) ?? view.run, Math.round(positionOf(event) / grain) * grain);
      const cpu = timeline.rowAt(event.offsetY)?.cpuAt?.(view.event);
      if (cpu !== undefined) view.selectCpu(cpu);
    }
    grip = undefined;
  };
  canvas.onpointercancel = () => (grip = undefined);
  canvas.ondblclick = () => view.zoom(2);
  canvas.onwheel = (event) => {
    const { ctrlKey, metaKey, shiftKey, deltaX, deltaY } = event;
    // A pinch on a touchpad arrives as Ctrl and the wheel. The plain wheel is left to scroll.
    if (ctrlKey || metaKey) view.zoom(2 ** (-deltaY / 150), positionOf(event));
    else if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) view.pan((deltaX || deltaY) / 1000);
    else return;
    event.preventDefault();
  };
}
