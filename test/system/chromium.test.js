import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { run } from '../hosts/programs.js';
import { PAGE, VITES, viteServe } from '../hosts/vite-support.js';
import { installed, plantApp } from '../support/tree.js';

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

test.each(VITES)('a dev page of Vite $version runs in Chromium', async ({ vite }) => {
  const at = plantApp({
    ...PAGE,
    'src/main.js': "import words from 'mid'; document.body.textContent = words.join(' ');",
    ...installed('mid', {}, { 'index.js': "module.exports = [require('dep'), require('stored')];" }),
    ...installed(
      'dep',
      { exports: { custom: './a.js', default: './b.js' } },
      { 'a.js': "module.exports = 'custom';", 'b.js': '' }
    ),
    ...installed('stored', {}, { 'index.js': "module.exports = 'stored';" }, 'store')
  });
  const { origin } = await viteServe(vite, [
    nodeResolve({ exportConditions: ['custom'], modulePaths: [at('store')], jail: at() })
  ]);
  const { stdout } = await run(process.env.CHROMIUM ?? 'chromium', [
    ...FLAGS,
    `--user-data-dir=${at('profile')}`,
    origin
  ]);
  expect(stdout).toContain('<body>custom stored</body>');
});
