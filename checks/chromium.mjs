import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** Starts the `chromium` on PATH, with its own calls home turned off. */
export function launchChromium() {
  return chromium.launch({
    executablePath: execSync('command -v chromium', { encoding: 'utf8' }).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
}
