export type { Bus, Device } from './device.js';
export type { InterruptController } from './interrupt-controller.js';
export { Machine, type MachineOptions } from './machine.js';
export { PARTS_PER_TICK, roundTicks, ticksBetween, Time, type ReadonlyTime } from './time.js';
export { TIMER_LINE, type Timer } from './timer.js';
