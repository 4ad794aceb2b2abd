// npm runs this when it installs the repository from git. pnpm runs it on every install, where nothing need be built.
import { execSync } from 'node:child_process';

if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  execSync('node scripts/build.mjs command playground', { stdio: 'inherit' });
}
