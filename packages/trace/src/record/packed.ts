/** Stands for a number that is not an integer from 0 to 127. */
const WIDE = 255;
/** Each chunk has room for four times as many numbers as the last, up to this. */
const LARGEST_CHUNK = 2 ** 17;

/**
 * A growing list of numbers, most of which are small. Fresh memory is the main cost of recording, so those take one
 * byte each, and the rest go to a list of their own. Both lists grow by chunks, so that nothing is copied.
 */
export class PackedNumbers {
  length = 0;
  private bytes = new Uint8Array(512);
  private bytesUsed = 0;
  private wide = new Float64Array(128);
  private wideUsed = 0;
  private readonly fullBytes: Uint8Array[] = [];
  private readonly fullWide: Float64Array[] = [];

  /** Takes an event's five at once, which spares four checks for room. */
  push(a: number, b: number, c: number, d: number, e: number): void {
    const at = this.reserve(5);
    const { bytes } = this;
    bytes[at] = this.pack(a);
    bytes[at + 1] = this.pack(b);
    bytes[at + 2] = this.pack(c);
    bytes[at + 3] = this.pack(d);
    bytes[at + 4] = this.pack(e);
  }

  /** Takes three numbers, a count, and the ids of a few items. An item without one counts as 0. */
  pushWithIds(a: number, b: number, c: number, items: readonly { readonly id: number }[]): void {
    const count = items.length;
    const at = this.reserve(4 + count);
    const { bytes } = this;
    bytes[at] = this.pack(a);
    bytes[at + 1] = this.pack(b);
    bytes[at + 2] = this.pack(c);
    bytes[at + 3] = count;
    for (let place = 0; place < count; place++) {
      const id = items[place]?.id;
      bytes[at + 4 + place] = typeof id === 'number' ? this.pack(id) : 0;
    }
  }

  unpack(): Float64Array {
    const numbers = new Float64Array(this.length);
    const wideChunks = [...this.fullWide, this.wide];
    let [index, chunk, place] = [0, 0, 0];
    for (const bytes of [...this.fullBytes, this.bytes.subarray(0, this.bytesUsed)]) {
      for (let at = 0; at < bytes.length; at++) {
        if (place === wideChunks[chunk]?.length) [chunk, place] = [chunk + 1, 0];
        numbers[index++] = (bytes[at] === WIDE ? wideChunks[chunk]?.[place++] : bytes[at]) as number;
      }
    }
    return numbers;
  }

  /** Returns where that many numbers may go in `bytes`. */
  private reserve(count: number): number {
    if (this.bytesUsed + count > this.bytes.length) this.addBytes();
    this.length += count;
    return (this.bytesUsed += count) - count;
  }

  private addBytes(): void {
    this.fullBytes.push(this.bytes.subarray(0, this.bytesUsed));
    this.bytes = new Uint8Array(nextSize(this.bytes));
    this.bytesUsed = 0;
  }

  private pack(value: number): number {
    return (value & 127) === value ? value : this.pushWide(value);
  }

  private pushWide(value: number): number {
    if (this.wideUsed === this.wide.length) this.addWide();
    this.wide[this.wideUsed++] = value;
    return WIDE;
  }

  private addWide(): void {
    this.fullWide.push(this.wide);
    this.wide = new Float64Array(nextSize(this.wide));
    this.wideUsed = 0;
  }
}

const nextSize = ({ length }: ArrayLike<number>): number => Math.min(4 * length, LARGEST_CHUNK);
