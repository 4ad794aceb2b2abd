import { defineKernel, pickFrom, stackSchedulers } from '../src/index.js';
import { roundRobin, unsliced } from './support.js';

/** A plugin that can be a class: first come first served on one queue, with any hooks replaced. */
export const classPlugin = (name, hooks = (_host, _ready) => ({}), extra = {}) =>
  roundRobin(
    unsliced((host, ready) => ({
      pick: pickFrom(host, ready),
      withdraw: (thread) => ready.remove(thread),
      ...hooks(host, ready),
    })),
    { name, multiCpu: true, ...extra },
  );

/** A thread is in the top class if its name is in capitals, its priority over 50, its nice under -10, or its params say. */
const isTop = ({ name, basePriority, nice, params }) =>
  /^[A-Z]/.test(name) || basePriority > 50 || nice < -10 || params.top === true;

/** Boots the stack "top over low". */
export function bootStack({ top = undefined, low = undefined, ...options } = {}) {
  const classes = [{ plugin: classPlugin('top', top), takes: isTop }, { plugin: classPlugin('low', low) }];
  return defineKernel({ schedulers: [stackSchedulers({ name: 'stack', classes })] }).boot([], options);
}
