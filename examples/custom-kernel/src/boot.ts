import { build, main } from './index.js';

console.log(build.boot(process.argv.slice(2)).run(main, 'disk-demo').output);
