// A bootable disk, laid out as PintOS's own "pintos" script does it: the loader and the command line in the first
// sector, and the kernel after that.

const SECTOR = 512;
const SMALLEST_DISK = 2 ** 20;
const COMMAND_LINE_BYTES = 128;

/** KAIST's edition is for x86-64. Its `kernel.bin` is a flat image, where that of the others is an ELF file. */
export const is64Bit = (image: Uint8Array): boolean => Buffer.from(image.subarray(1, 4)).toString() !== 'ELF';

export function diskOf(loader: Uint8Array, image: Uint8Array, words: readonly string[]): Buffer {
  const sectors = Math.ceil(image.length / SECTOR);
  const disk = Buffer.alloc(Math.max(SMALLEST_DISK, (sectors + 1) * SECTOR));
  const endOfLoader = is64Bit(image) ? 378 : 314;
  disk.set(loader.subarray(0, endOfLoader));
  disk.writeUInt32LE(words.length, endOfLoader);
  disk.write(words.join('\0'), endOfLoader + 4, COMMAND_LINE_BYTES - 1);
  if (!is64Bit(image)) {
    // A table with one partition: bootable, of PintOS's type for a kernel, from sector 1.
    disk[446] = 0x80;
    disk[450] = 0x20;
    disk.writeUInt32LE(1, 454);
    disk.writeUInt32LE(sectors, 458);
  }
  disk.writeUInt16BE(0x55aa, 510);
  disk.set(image, SECTOR);
  return disk;
}
