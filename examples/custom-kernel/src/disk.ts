import type { Device } from '@pintos-ts/kernel-core';

export interface DiskPort {
  /** Starts a read. The disk interrupts when the sector is in `data`. One command at a time. */
  startRead(sector: number): void;
  readonly data: string;
}

const TICKS_PER_SECTOR_SOUGHT = 0.05;
const TICKS_PER_TRANSFER = 0.3;

/** A disk whose reads take longer the farther its head must move. It knows nothing of threads. */
export const disk: Device<DiskPort> = {
  name: 'disk',
  line: 14,
  attach(bus) {
    let head = 0;
    const port = {
      data: '',
      startRead(sector: number): void {
        bus.after(Math.abs(sector - head) * TICKS_PER_SECTOR_SOUGHT + TICKS_PER_TRANSFER, () => {
          head = sector;
          port.data = `contents of sector ${sector}`;
          bus.raise();
        });
      },
    };
    return port;
  },
};
