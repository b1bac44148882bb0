import path from 'node:path';
import { run } from '../hosts/programs.js';

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--virtual-time-budget=10000',
  '--dump-dom',
  // Chromium refuses to start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])
];

/** The page's HTML once its scripts have run. */
export async function openInChromium(url) {
  const profile = `--user-data-dir=${path.resolve('profile')}`;
  return (await run(process.env.CHROMIUM ?? 'chromium', [...FLAGS, profile, url])).stdout;
}
