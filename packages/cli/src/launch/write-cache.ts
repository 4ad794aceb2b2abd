import { runBundle } from './bundle.js';

// V8 compiles a function when it is first called, so the cache is taken after a run.
process.on('exit', runBundle());
