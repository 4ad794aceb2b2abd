import stringWidth from 'string-width';

/** Pads or cuts a name to that many columns. Some characters take two. */
export function fit(name: string, width: number): string {
  const characters = [...name.slice(0, 4 * width)];
  if (stringWidth(characters.join('')) > width || name.length > 4 * width) {
    while (stringWidth(characters.join('')) >= width) characters.pop();
    characters.push('…');
  }
  const text = characters.join('');
  return text + ' '.repeat(width - stringWidth(text));
}

/** Joins words into lines of at most that many columns. */
export function wrap(words: readonly string[], width: number, space = ' '): string[] {
  const lines: string[] = [];
  for (const word of words.map((each) => (stringWidth(each) > width ? fit(each, width) : each))) {
    const joined = `${lines.at(-1)}${space}${word}`;
    if (lines.length > 0 && stringWidth(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
