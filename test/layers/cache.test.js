import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { Cache } from '../../src/cache/cache.ts';
import { DiskView } from '../../src/cache/disk-view.ts';
import { TrackedFs } from '../../src/cache/tracked-fs.ts';
import { ContentCache } from '../../src/fs/content-cache.ts';
import { link, plant } from '../support/tree.js';

function setUp(files) {
  const at = plant(files);
  const compute = vi.fn((tracked, name) => tracked.read(tracked.realOf(tracked.nodeAt(name)))?.text ?? null);
  const view = new DiskView(fs, new ContentCache(), 'manual', ({ fileSystem }) => ({
    fileSystem,
    cache: new Cache(compute)
  }));
  function read(name) {
    const { fileSystem, cache } = view.open(true);
    const tracked = new TrackedFs(fileSystem, []);
    return { tracked, text: cache.get(tracked, name) };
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
