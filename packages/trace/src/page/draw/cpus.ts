import type { CpuLane } from '../../analyse/cpus.js';
import type { Run } from '../run.js';
import { lastUpTo } from '../search.js';
import { drawHolders } from './holders.js';
import { LEFT, type Pen, type Row } from './pen.js';
import { drawSpins, markTurn, eachInSight, type Band } from './turns.js';

const HEADING_HEIGHT = 26;

/** The rows at the head of a run. A lone CPU's row is its heading too. */
export function cpuRows(run: Run, title: string | undefined): Row[] {
  const { cpus } = run;
  if (cpus.length === 1)
    return [{ ...cpuRow(run, cpus[0] as CpuLane, HEADING_HEIGHT), label: heading(run, title ?? 'CPU') }];
  const height = cpus.length <= 4 ? HEADING_HEIGHT : cpus.length <= 16 ? 20 : cpus.length <= 32 ? 14 : 11;
  const rows = cpus.map((cpu) => cpuRow(run, cpu, height));
  return title === undefined ? rows : [{ height: HEADING_HEIGHT, label: heading(run, title), draw() {} }, ...rows];
}

const heading =
  (run: Run, name: string): Row['label'] =>
  (pen, top) => {
    const middle = top + HEADING_HEIGHT / 2;
    if (pen.view.runs.length > 1 && pen.view.run === run) pen.bar(0, LEFT, middle, HEADING_HEIGHT, pen.tones.cursor);
    pen.withFont('bold 13px', () => pen.text(pen.cut(name, LEFT - 14), 8, middle, pen.tones.ink));
  };

function cpuRow(run: Run, cpu: CpuLane, height: number): Row {
  const size = height < 20 ? '10px' : '12px';
  return {
    height,
    cpuAt: () => cpu.id,
    label(pen, top) {
      const middle = top + height / 2;
      const busy =
        run.log.end > 0 ? `${Math.round((100 * (run.busyTimes[cpu.id] as number)) / run.log.end)}% busy` : '';
      if (pen.view.run === run && pen.view.cpu === cpu.id) pen.bar(0, LEFT - 4, middle, height, pen.tones.cursor);
      pen.withFont(`bold ${size}`, () => pen.text(`CPU ${cpu.id}`, 8, middle, pen.tones.ink));
      pen.withFont(size, () => pen.text(busy, LEFT - 8, middle, pen.tones.ink, 'right'));
    },
    draw(pen, top) {
      const band: Band = [top + height / 2, height - (height < 20 ? 1 : 4)];
      pen.withFont(size, () => {
        drawHolders(pen, run, cpu.switches, band, (turn) => markTurn(pen, run, turn, band));
        drawSpins(pen, run, cpu.spins, band);
        drawIdlings(pen, run, cpu, band);
      });
    },
  };
}

function drawIdlings(pen: Pen, run: Run, { idleStretches }: CpuLane, [middle, height]: Band): void {
  pen.context.setLineDash([4, 3]);
  eachInSight(pen, run, idleStretches, ({ thread, isOneWait }, left, right) => {
    pen.frame(left, right, middle, height, pen.tones.inverted, 1.5);
    const text = `idle while ${isOneWait ? `${run.thread(thread)} waits` : 'threads wait'}`;
    pen.caption([text, 'idle'], left, right, middle, pen.tones.inverted);
  });
  pen.context.setLineDash([]);
}

/** If the selected turn began with a migration, joins it to the thread's turn before. All of them would be a tangle. */
export function drawMigration(pen: Pen, run: Run, middleOf: (cpu: number) => number): void {
  const { context, view } = pen;
  const turn = view.run === run ? run.turnAt(view.event, view.cpu) : undefined;
  const previous = turn === undefined ? undefined : run.moves.get(turn);
  if (turn === undefined || previous === undefined) return;
  const origin = run.events.cpu(previous);
  const switches = run.cpus[origin]?.switches ?? [];
  context.beginPath();
  context.moveTo(pen.x(run, switches[lastUpTo(switches, previous) + 1] ?? turn), middleOf(origin));
  context.lineTo(pen.x(run, turn), middleOf(view.cpu));
  Object.assign(context, { strokeStyle: pen.tones.ink, lineWidth: 2 });
  context.stroke();
}
