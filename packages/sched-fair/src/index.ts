export { cfs } from './cfs.js';
