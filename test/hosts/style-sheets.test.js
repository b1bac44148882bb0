import cssOnly from 'rollup-plugin-css-only';
import scss from 'rollup-plugin-scss';
import * as sass from 'sass1';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test.each([
  ['rollup-plugin-scss', () => scss({ sass, silenceDeprecations: ['legacy-js-api'], fileName: 'all.css' })],
  ['rollup-plugin-css-only', () => cssOnly({ output: 'all.css' })]
])("%s joins a package's sheet and the app's as it does beside upstream", async (_name, sheets) => {
  plantApp({
    'src/main.js': "import 'theme/base.css'; import './page.css';",
    'src/page.css': 'p { color: red }',
    ...installed('theme', {}, { 'base.css': 'p { color: blue }' })
  });
  const coloursWith = async (resolver) => {
    const { chunks } = await build([resolver(), sheets()]);
    return String(chunks.find(({ type }) => type === 'asset').source.match(/red|blue/g));
  };
  expect([await coloursWith(nodeResolve), await coloursWith(upstream)]).toEqual(['red,blue', 'red,blue']);
});
