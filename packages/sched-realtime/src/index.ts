export { edf, llf } from './deadlines.js';
export { dm, rm } from './monotonic.js';
