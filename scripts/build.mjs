// Builds the command, the playground or both from source. Neither needs a library's dist or declarations, which are
// most of the time that `npm run build` takes.
import { execSync } from 'node:child_process';
import { cpSync } from 'node:fs';

const wanted = process.argv.slice(2);

function run(command, cwd, env = {}) {
  try {
    execSync(command, { cwd, stdio: 'inherit', env: { ...process.env, ...env } });
  } catch {
    console.error(`The build failed: ${command}, in ${cwd}`);
    process.exit(1);
  }
}

run('node bundle-page.mjs', 'packages/trace');
if (wanted.includes('command')) run('tsup --silent', 'packages/cli', { WITHOUT_PLAYGROUND: '1' });
if (wanted.includes('playground')) {
  run('node build/page.mjs', 'packages/playground');
  cpSync('packages/playground/dist', 'packages/cli/dist', { recursive: true });
}
