import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers } from '../support/answers.js';
import { answerTo, build, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

describe('manifests as people save them', () => {
  const text = '{\r\n  "description": "café",\r\n  "exports": "./día.js"\r\n}\r\n';
  const [before, after] = text.split('é');
  test.each([
    ['CRLF', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['a stray Latin-1 byte', Buffer.concat([Buffer.from(before), Buffer.from([0xe9]), Buffer.from(after)])]
  ])('%s', async (_title, bytes) => {
    plantApp(installed('dep', {}, { 'package.json': bytes, 'día.js': '' }));
    expect(await resolves('dep')).toBe('node_modules/dep/día.js');
  });

  test.each([
    { main: false },
    { main: ['a.js'] },
    { browser: [] },
    { browser: { './index.js': true } },
    { sideEffects: [1, null] },
    { module: {} }
  ])('%j is passed over', async (manifest) => {
    plantApp(installed('dep', manifest));
    expect(await answerTo('dep', { browser: true })).toMatchObject({
      result: 'node_modules/dep/index.js',
      sideEffects: true
    });
  });

  test('a broken manifest that no import depends on is not even mentioned', async () => {
    plantApp({
      'package.json': '{',
      'src/package.json': {},
      'src/main.js': "export { default } from 'dep';",
      ...installed('dep', {}),
      'node_modules/other/package.json': ''
    });
    expect(await build([nodeResolve()])).toMatchObject({
      code: expect.stringContaining('dep/index.js'),
      infos: [],
      warnings: []
    });
  });

  test("the importer's broken manifest stops only what it might have redirected", async () => {
    plantApp({ 'package.json': '{ "browser": { "dep": false }, }', ...installed('dep', {}) });
    expect(await resolves('dep')).toBe('node_modules/dep/index.js');
    expect((await answerTo('dep', { browser: true })).error.message).toContain(
      'a trailing comma at line 1, column 32'
    );
  });
});

testAnswers([
  [
    'a broken manifest without a name has no say',
    { 'package.json': '{ "exports": ', ...installed('dep', {}) },
    'dep',
    'node_modules/dep/index.js'
  ],
  [
    'a broken manifest may have exported its own name',
    { 'package.json': '{ "name": "dep", "exports": ', ...installed('dep', {}) },
    'dep',
    'ERR_INVALID_PACKAGE_CONFIG'
  ],
  [
    'a broken manifest of another name has no say',
    { 'package.json': '{ "name": "app", "exports": ', ...installed('dep', {}) },
    'dep',
    'node_modules/dep/index.js'
  ],
  [
    'a broken manifest without `exports` has no say',
    { 'package.json': '{ "name": "dep", ', ...installed('dep', {}) },
    'dep',
    'node_modules/dep/index.js'
  ],
  ['a broken manifest may have had `imports`', { 'package.json': '{' }, '#a', 'ERR_INVALID_PACKAGE_CONFIG']
]);
