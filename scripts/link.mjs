// Puts `pintos-ts` among npm's global commands, as a link to this clone. npm writes what each shell needs.
import { spawnSync } from 'node:child_process';
import { delimiter, join, resolve } from 'node:path';

const { npm_execpath: npm, npm_config_global_prefix: usualPrefix, INIT_CWD: typedIn = '.', PATH = '' } = process.env;
const prefix = resolve(typedIn, process.argv[2] ?? usualPrefix);
const folder = process.platform === 'win32' ? prefix : join(prefix, 'bin');

const options = ['--global', '--prefix', prefix, '--install-links=false', '--no-audit', '--loglevel=error'];
const { status } = spawnSync(process.execPath, [npm, 'install', ...options, './scripts/command'], {
  stdio: ['ignore', 'ignore', 'inherit'],
});

if (status !== 0) {
  console.error(`\nCannot link into ${folder}. To use a folder of your own: npm run link ~/.local`);
  process.exit(1);
}
const isOnPath = PATH.split(delimiter).some((entry) => resolve(entry) === folder);
console.log(`Linked pintos-ts into ${folder}.`);
console.log(isOnPath ? 'Try: pintos-ts check' : 'That folder is not on your PATH: add it, then try: pintos-ts check');
