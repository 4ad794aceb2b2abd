export { edf } from './edf.js';
export { rm } from './rm.js';
