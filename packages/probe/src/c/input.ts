import { ProbeError } from '../log/error.js';
import { VERSION } from '../log/read.js';
import { textOf, type Workload } from '../workloads/workload.js';

// Workloads reach the probe through an array in the kernel's image: the command line holds only 128 bytes, and what
// comes by the serial port arrives at no fixed tick.

const MARK = /pintos-ts probe (\d+) input:(?=\0{1024})/;
/** The size of `probe_input`, less the mark and the closing zero. */
const CAPACITY = 32_768 - 64;

const lineOf = (workload: Workload): string => `${textOf(workload)}\n`;

/** Finds the probe in `kernel.bin`, and returns a function that makes copies with workloads in them. */
export function imageWriter(kernel: Uint8Array): (workloads: readonly Workload[]) => Uint8Array {
  const found = MARK.exec(new TextDecoder('latin1').decode(kernel));
  if (!found) {
    throw new ProbeError('the kernel was built without the probe. Run "pintos-ts probe add" on it, then make');
  }
  if (Number(found[1]) !== VERSION) {
    const age = Number(found[1]) < VERSION ? 'an older' : 'a newer';
    throw new ProbeError(`the kernel was built with ${age} probe. Run "pintos-ts probe add" on it again, then make`);
  }
  return (workloads) => {
    const copy = new Uint8Array(kernel);
    copy.set(new TextEncoder().encode(workloads.map(lineOf).join('')), found.index + found[0].length);
    return copy;
  };
}

/** As many of the first workloads as the array holds. */
export function fitting(workloads: readonly Workload[]): Workload[] {
  let size = 0;
  return workloads.filter((workload) => (size += lineOf(workload).length) <= CAPACITY);
}
