/**
 * A seeded source of numbers from 0 up to 1: a counter, stepped by the golden ratio and mixed with MurmurHash3's
 * finaliser constants. Users keep seeds to replay runs, so the sequence must never change.
 */
export function seededRandom(seed: number): () => number {
  let counter = seed | 0;
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
