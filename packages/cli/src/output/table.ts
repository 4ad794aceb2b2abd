import Table from 'cli-table3';

const BORDERS = ['top', 'top-mid', 'top-left', 'top-right', 'bottom', 'bottom-mid', 'bottom-left', 'bottom-right'];
const RULES = ['left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];

/** Borderless columns. The first `textColumns` are aligned left, and the rest, which hold numbers, right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  const layout = new Table({
    chars: { ...Object.fromEntries([...BORDERS, ...RULES].map((name) => [name, ''])), middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, head: [], border: [] },
    colAligns: rows[0]?.map((_, column) => (column < textColumns ? 'left' : 'right')) ?? [],
  });
  layout.push(...rows.map((row) => [...row]));
  return layout.toString().replace(/ +$/gm, '');
}
