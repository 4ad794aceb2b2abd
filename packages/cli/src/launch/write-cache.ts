import { writeFileSync } from 'node:fs';
import { cacheFile, runBundle } from './bundle.js';

// V8 compiles a function when it is first called, so the cache is taken after a run.
const script = runBundle();
process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
