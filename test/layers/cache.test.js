import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { DiskView } from '../../src/cache/disk-view.ts';
import { ContentCache } from '../../src/fs/content-cache.ts';
import { link, plant } from '../support/tree.js';

function setUp(files, expiry) {
  const at = plant(files);
  const view = new DiskView(fs, new ContentCache(), 'manual', () => new Cache(expiry));
  const compute = vi.fn((tracked, name) => tracked.read(tracked.realOf(tracked.nodeAt(name)))?.text);
  function read(name) {
    const { fs: tracked, caches } = view.open();
    return { tracked, text: caches.get(tracked, name, (inner) => compute(inner, name)) };
  }
  return { at, view, read, compute };
}

test.each([
  ['an edit', (at) => at.write({ 'one/a.json': 'edited' })],
  ['a deletion', (at) => at.remove('one/a.json')],
  [
    'a move of the second of two links',
    (at) => (fs.unlinkSync(at('inner')), at.write({ inner: link('two') }))
  ]
])('a cached value passes on its dependencies, so %s is seen', (_title, change) => {
  const files = { 'one/a.json': 'one', 'two/a.json': 'two', outer: link('inner'), inner: link('one') };
  const { at, view, read, compute } = setUp(files);
  read('outer/a.json');
  const { tracked } = read('outer/a.json');
  expect([compute.mock.calls.length, view.forgetIfChanged(tracked)]).toEqual([1, false]);
  change(at);
  expect(view.forgetIfChanged(tracked)).toBe(true);
  expect(read('outer/a.json').text).not.toBe('one');
});

test.each([
  ['view', undefined],
  ['until-found', 'new']
])("after the misses are forgotten, an entry that expires with '%s' gives %s", (expiry, text) => {
  const { at, view, read } = setUp({}, expiry);
  read('a.json');
  at.write({ 'a.json': 'new' });
  expect(read('a.json').text).toBeUndefined();
  view.forgetMisses();
  expect(read('a.json').text).toBe(text);
});
