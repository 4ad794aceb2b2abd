/** Stands for a number that is not an integer from 0 to 127. */
const WIDE = 255;

/**
 * A growing list of numbers, most of which are small. Fresh memory is the main cost of recording, so those take one
 * byte each, and the rest go to a list of their own.
 */
export class PackedNumbers {
  length = 0;
  private bytes = new Uint8Array(1024);
  private wide = new Float64Array(128);
  private wideLength = 0;

  /** Takes an event's five at once, which spares four checks for room. */
  push(a: number, b: number, c: number, d: number, e: number): void {
    const { length } = this;
    const bytes = this.extend(5);
    bytes[length] = this.pack(a);
    bytes[length + 1] = this.pack(b);
    bytes[length + 2] = this.pack(c);
    bytes[length + 3] = this.pack(d);
    bytes[length + 4] = this.pack(e);
  }

  /** Takes three numbers, a count, and the ids of that many items. An item without one counts as 0. */
  pushWithIds(a: number, b: number, c: number, items: readonly { readonly id: number }[]): void {
    const { length } = this;
    const count = items.length;
    const bytes = this.extend(4 + count);
    bytes[length] = this.pack(a);
    bytes[length + 1] = this.pack(b);
    bytes[length + 2] = this.pack(c);
    bytes[length + 3] = count;
    for (let place = 0; place < count; place++) bytes[length + 4 + place] = this.pack(idOf(items[place]));
  }

  unpack(): Float64Array {
    const numbers = new Float64Array(this.length);
    for (let index = 0, wide = 0; index < numbers.length; index++) {
      numbers[index] = (this.bytes[index] === WIDE ? this.wide[wide++] : this.bytes[index]) as number;
    }
    return numbers;
  }

  private extend(count: number): Uint8Array {
    this.length += count;
    if (this.length > this.bytes.length) this.bytes = copyInto(new Uint8Array(4 * this.bytes.length), this.bytes);
    return this.bytes;
  }

  private pack(value: number): number {
    return (value & 127) === value ? value : this.pushWide(value);
  }

  private pushWide(value: number): number {
    if (this.wideLength === this.wide.length) this.wide = copyInto(new Float64Array(4 * this.wideLength), this.wide);
    this.wide[this.wideLength++] = value;
    return WIDE;
  }
}

function copyInto<List extends Uint8Array | Float64Array>(larger: List, list: List): List {
  larger.set(list);
  return larger;
}

const idOf = (item: { readonly id: number } | undefined): number => (typeof item?.id === 'number' ? item.id : 0);
