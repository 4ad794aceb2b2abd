export type Colour = 'running' | 'ready' | 'blocked' | 'asleep' | 'inverted';

interface Look {
  readonly symbol: string;
  /** Released programs paint just these five, so every mark borrows one of them, or stays plain. */
  readonly colour?: Colour;
  readonly legend: string;
}

/** In the order of the legend. */
export const MARKS = {
  running: { symbol: '█', colour: 'running', legend: '█ running (▁▄ in part)' },
  ready: { symbol: '·', colour: 'ready', legend: '· ready' },
  blocked: { symbol: 'x', colour: 'blocked', legend: 'x blocked' },
  asleep: { symbol: 'z', colour: 'asleep', legend: 'z asleep' },
  inverted: { symbol: '!', colour: 'inverted', legend: '! inverted' },
  overhead: { symbol: '░', colour: 'asleep', legend: '░ overhead' },
  spinning: { symbol: '~', colour: 'blocked', legend: '~ spinning' },
  turn: { symbol: 'A', colour: 'running', legend: 'A thread A (a in part)' },
  wasted: { symbol: '_', colour: 'inverted', legend: '_ idle with a thread ready' },
  several: { symbol: '*', colour: 'running', legend: '* several or others migrated' },
  release: { symbol: '↑', legend: '↑ release' },
  deadline: { symbol: '↓', legend: '↓ deadline' },
  both: { symbol: '↕', legend: '↕ release and deadline' },
  missed: { symbol: '✗', colour: 'inverted', legend: '✗ missed deadline' },
  late: { symbol: '-', colour: 'inverted', legend: '- late' },
} as const satisfies Record<string, Look>;

export type Mark = keyof typeof MARKS;

/** One column of a row. Without a `symbol` it shows the mark's own. */
export type Cell = { readonly mark: Mark; readonly symbol?: string } | undefined;

/** A row's text. Neighbours of one colour are painted together. */
export function drawCells(cells: readonly Cell[], paint: (text: string, colour: Colour) => string): string {
  const runs: { colour: Colour | undefined; text: string }[] = [];
  for (const cell of cells) {
    const look: Look | undefined = cell && MARKS[cell.mark];
    const text = cell?.symbol ?? look?.symbol ?? ' ';
    const last = runs.at(-1);
    if (last && last.colour === look?.colour) last.text += text;
    else runs.push({ colour: look?.colour, text });
  }
  return runs.map(({ colour, text }) => (colour ? paint(text, colour) : text)).join('');
}
