import commonjs from '@rollup/plugin-commonjs';
import { expect, test } from 'vitest';
import { typescript } from '../support/compilers.js';
import { buildBarrels, kit, run, USES_A } from '../support/barrels.js';
import { plantSample } from '../support/samples.js';
import { plant } from '../support/tree.js';

const emitter = {
  moduleParsed({ id, isEntry }) {
    if (isEntry && id.endsWith('main.js'))
      this.emitFile({
        type: 'chunk',
        id: 'kit',
        importer: id,
        fileName: 'kit.mjs',
        preserveSignature: 'strict'
      });
  }
};

test.each([
  [
    'manual-chunks-crash',
    'on ok',
    { output: { manualChunks: { core: ['view', 'router'], utils: ['store'] } } }
  ],
  ['barrel-polyfill-order', 'marked a'],
  ['barrel-ts-destructured-export', 'themed', { before: [typescript] }],
  ['cycle-in-other-package', 'a true'],
  ['barrel-parenthesised-dynamic-import', 'a b'],
  ['barrel-emitted-chunk', 'a', { before: [emitter] }],
  ['barrel-jsx-import-source', 'p:a', { jsx: { mode: 'classic', factory: 'h', importSource: 'kit' } }],
  ['unicode-space-import', 'a\nb'],
  ['listed-effect-in-a-dependency-stops-the-barrel', 'Get!']
])('%s gives the bundle of a build without the option', async (id, prints, more = {}) => {
  const { options } = plantSample(id);
  const buildWith = (lazyBarrels) =>
    buildBarrels(
      { extensions: options.extensions, lazyBarrels },
      { ...more, after: more.jsx ? [] : [commonjs()] }
    );
  const [whole, lazy] = [await buildWith(false), await buildWith(true)];
  expect([lazy.error, lazy.code, run(lazy.chunks).trim()]).toEqual([undefined, whole.code, prints]);
});

test('a listed side effect in a dependency does not stop the barrel', async () => {
  plantSample('listed-effect-in-a-dependency-stops-the-barrel');
  expect((await buildBarrels({ lazyBarrels: true })).loaded.join()).not.toMatch(/put|del\./);
});

test('naming a linked package gets a note, and no advice that would not work', async () => {
  const { options } = plantSample('named-package-without-side-effects-flag');
  const { infos } = await buildBarrels(options);
  expect(infos.map(({ message }) => message)).toEqual([
    expect.stringMatching(/outside node_modules, like your own.$/)
  ]);
});

test('naming a package that has no `sideEffects` gets advice, which works', async () => {
  plant({ ...kit({}, { sideEffects: undefined }), 'main.js': USES_A });
  const { infos } = await buildBarrels({ packages: { kit: { lazyBarrels: true } } });
  expect(infos.map(({ pluginCode }) => pluginCode)).toEqual(['LAZY_BARRELS']);
  const advised = await buildBarrels((0, eval)(`({ ${/`(packages: .*)`/.exec(infos[0].message)[1]} })`));
  expect([advised.infos, advised.loaded.length, run(advised.chunks)]).toEqual([[], 3, 'a\n']);
});
