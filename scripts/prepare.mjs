// npm runs this when it installs the repository from git. pnpm runs it on every install, but there turbo builds.
import { execSync } from 'node:child_process';

if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  execSync('node bundle-page.mjs', { cwd: 'packages/trace', stdio: 'inherit' });
  execSync('node build/page.mjs', { cwd: 'packages/playground', stdio: 'inherit' });
  execSync('tsup --silent', { cwd: 'packages/cli', stdio: 'inherit' });
}
