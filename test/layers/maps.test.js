import { expect, test } from 'vitest';
import { compileExports } from '../../src/package/subpath-map.ts';
import { TargetSearch } from '../../src/package/target.ts';

const KEYS = ['.', './a', './*', './a/*', './a/*.js', './a/', './*/*'];
const map = compileExports(Object.fromEntries(KEYS.map((key) => [key, null])));

test.each([
  ['./a', './a', undefined],
  ['./b/c', './*', 'b/c'],
  ['./a/b', './a/*', 'b'],
  ['./a/b.js', './a/*.js', 'b'],
  ['./a/.js', './a/*', '.js'],
  ['./a/', './a/', '']
])('%s matches the key %s', (subpath, key, rest) =>
  expect(map.match(subpath, true)).toMatchObject({ key, rest })
);

test('a folder key matches only where that is allowed', () =>
  expect(map.match('./a/', false).key).toBe('./*'));

test('subpaths beside conditions are mixed', () => {
  expect([{ '.': 'a', import: 'b' }, { import: 'b' }].map((value) => compileExports(value).isMixed)).toEqual([
    true,
    false
  ]);
});

test.each([
  [
    { node: './n.js', default: './*.js' },
    { kind: 'path', value: './x.js' }
  ],
  [
    { import: { node: './n.js' }, default: './d.js' },
    { kind: 'path', value: './d.js' }
  ],
  [['a.js', './b.js'], { kind: 'path', value: './b.js' }],
  [{ import: null, default: './d.js' }, { kind: 'blocked' }],
  ['./../a.js', { kind: 'invalid-target', value: './../a.js' }],
  [{ node: './n.js' }, undefined]
])('the target of %j', (value, target) => {
  const search = new TargetSearch(
    'exports',
    { key: './*', value, rest: 'x' },
    new Set(['import', 'default'])
  );
  expect(search.run()).toEqual(target);
});
