import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { testAnswers } from '../support/answers.js';
import { answerTo, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

test('specifiers', async () => {
  const at = plantApp({
    'src/a b.js': '',
    'src/c#/d.js': '',
    'src/c.js': '',
    ...installed('dep', { exports: { './x': './index.js' } })
  });
  expect(await resolves(`${pathToFileURL(at('src/a b.js'))}?x`)).toBe('src/a b.js?x');
  expect(await resolves('./c?x=1?y#z')).toBe('src/c.js?x=1?y#z');
  expect(await resolves('./c#/d')).toBe('src/c#/d.js');
  expect(await resolves('./a%20b.js#top')).toBe('src/a b.js#top');
  expect(await resolves('./a%20b.js', { isRequire: true })).toBe('unresolved');
  expect(await resolves('.%2Fc.js')).toBe('unresolved');
  expect(await resolves('./c#/d#top')).toBe('src/c#/d.js#top');
  expect(await answerTo('dep/x#top')).toMatchObject({
    result: 'node_modules/dep/index.js#top',
    warnings: []
  });
});

test.each(['constructor', '__proto__', 'toString'])('%s is an ordinary name', async (name) => {
  plantApp({
    'package.json': '{ "browser": { "x": false } }',
    ...installed(
      name,
      {},
      {
        'package.json': `{ "exports": { "${name}": "./a.js", "default": "./b.js" } }`,
        'a.js': '',
        'b.js': ''
      }
    )
  });
  expect(await resolves(name, { browser: true })).toBe(`node_modules/${name}/b.js`);
  expect(await resolves(name, { exportConditions: [name] })).toBe(`node_modules/${name}/a.js`);
});

testAnswers([
  [
    'an escape in the path of a package is decoded',
    installed('dep', {}, ['a b.js']),
    'dep/a%20b.js',
    'node_modules/dep/a b.js'
  ],
  ['an escape may be malformed', {}, './a%zz.js', 'ERR_MODULE_NOT_FOUND'],
  ['"/#/" is a folder and no fragment', installed('dep', {}), 'dep/#/absent', 'ERR_MODULE_NOT_FOUND'],
  [
    '".." may lead out of a package that is not there',
    installed('dep', {}),
    'absent/../dep',
    'node_modules/dep/index.js'
  ]
]);

test.each(['src/c#/main.js?raw', 'src/c#/main.js#part', 'src/c#/new.js?a/b'])(
  'the importer %s is a file in src/c#',
  (importer) => {
    const at = plantApp({ 'src/c#/main.js': '', 'src/c#/a.js': '', 'src/a.js': '' });
    expect(createResolver().resolve('./a.js', at(importer)).path).toBe(at('src/c#/a.js'));
  }
);

test('a slash in the fragment of an importer makes no folder', () => {
  const at = plantApp({ 'src/main.js': '', 'src/a.js': '' });
  expect(createResolver().resolve('./a.js', at('src/main.js#a/b')).path).toBe(at('src/a.js'));
});
