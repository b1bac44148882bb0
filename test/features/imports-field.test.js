import { expect, test } from 'vitest';
import { peerThatPicks } from '../support/peers.js';
import { resolves } from '../support/rollup.js';
import { plantApp } from '../support/tree.js';

test('a # import without an importer starts at rootDir', async () => {
  const at = plantApp({ 'web/package.json': { imports: { '#a': './a.js' } }, 'web/a.js': '' });
  for (const importer of [null, '\0virtual'])
    expect(await resolves('#a', { importer, rootDir: at('web') })).toBe('web/a.js');
});

test('a folder key of `imports` may lead to a folder, as in esbuild and webpack', async () => {
  plantApp({ 'package.json': { imports: { '#own/': './parts/' } }, 'parts/a.js': '' });
  expect(await resolves('#own/a.js')).toBe('parts/a.js');
  expect(
    await peerThatPicks('parts/a.js', { specifier: '#own/a.js', importer: 'src/main.js' }, {})
  ).toBeDefined();
  expect(await resolves('#own/a.js', { allowExportsFolderMapping: false })).toBe('unresolved');
});
