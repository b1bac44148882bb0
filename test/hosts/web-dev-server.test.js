import { startDevServer } from '@web/dev-server';
import { rollupAdapter } from '@web/dev-server-rollup';
import { expect, onTestFinished, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { installed, plantApp } from '../support/tree.js';

test("@web/dev-server's adapter rewrites imports, and sees the disk as it now is", async () => {
  const at = plantApp({
    'package.json': { browser: { gone: false } },
    'src/a.js': "import 'dep'; import 'gone';",
    'src/b.js': "import 'dep';",
    'src/c.js': 'export default (name) => import(`icons/${name}.js`);',
    ...installed('icons', { exports: { './*': './dist/*' } }, ['dist/a.js']),
    ...installed('dep', { main: '1.js' }, ['1.js', '2.js'])
  });
  const plugins = [rollupAdapter(nodeResolve({ browser: true }))];
  const server = await startDevServer({
    config: { rootDir: at(), hostname: '127.0.0.1', plugins },
    readCliArgs: false,
    readFileConfig: false,
    logStartMessage: false,
    autoExitProcess: false
  });
  onTestFinished(() => server.stop());
  const get = async (url) =>
    (await fetch(new URL(url, `http://127.0.0.1:${server.config.port}/src/`))).text();

  const [, dep, empty] = /'(.*?)'.*'(.*?)'/.exec(await get('a.js'));
  expect(dep).toContain('node_modules/dep/1.js');
  expect(await get(empty)).toBe('export default {};');
  expect(await get('c.js')).toContain('node_modules/icons/dist/${name}.js');
  at.write({ 'node_modules/dep/package.json': { main: '2.js' } });
  expect(await get('b.js')).toContain('node_modules/dep/2.js');
});
