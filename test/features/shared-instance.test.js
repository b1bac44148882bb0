import alias from '@rollup/plugin-alias';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { CHANGES } from '../support/changes.js';
import { build } from '../support/rollup.js';
import { plantApp } from '../support/tree.js';
import { saysNew } from '../support/watch.js';

describe('a shared instance', () => {
  test("advises in each build as a plugin and as alias's customResolver", async () => {
    const at = plantApp({ 'src/main.js': "import '@/a'; import 'absent';", 'src/a.js': '' });
    const plugin = nodeResolve();
    const plugins = [alias({ entries: { '@': at('src') }, customResolver: plugin }), plugin];
    for (let round = 0; round < 3; round++) expect((await build(plugins)).infos).toHaveLength(1);
    // No build is left running, so an edit is seen at once.
    plugin.getPackageInfoForId(at('src/a.js'));
    at.write({ 'package.json': { name: 'renamed' } });
    await new Promise(setImmediate);
    expect(plugin.getPackageInfoForId(at('src/a.js')).packageJson.name).toBe('renamed');
  });

  test.each(['nested', 'parallel'])("checks one build's cache while another is %s", async (how) => {
    const at = plantApp({ ...CHANGES[0].files, 'src/main.js': "import 'dep';", 'src/other.js': '' });
    const plugin = nodeResolve();
    const { cache } = await build([plugin]);
    CHANGES[0].change(at);
    const other = () => build([plugin], { input: 'src/other.js', cache: false });
    const nester = { buildStart: async () => void (how === 'nested' && (await other())) };
    const [{ code }] = await Promise.all([build([plugin, nester], { cache }), how === 'parallel' && other()]);
    expect(code).toSatisfy(saysNew);
  });
});
