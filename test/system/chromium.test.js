import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { PAGE, VITES, viteServe } from '../hosts/vite-support.js';
import { installed, plantApp } from '../support/tree.js';
import { openInChromium } from './chromium.js';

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
  expect(await openInChromium(origin)).toContain('<body>custom stored</body>');
});
