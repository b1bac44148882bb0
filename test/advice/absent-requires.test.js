import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { stage } from '../support/stage.js';
import { dep, main, withCommonjs } from './situations.js';

const stageWith = (code, platform) =>
  stage({
    files: { ...main("import 'dep';"), ...dep({}, { 'index.js': code }) },
    options: { platform },
    plugins: withCommonjs
  });

test.each(['node', 'browser'])(
  "on %s, a package's late require() of what is missing throws only when it runs",
  async (platform) => {
    const { code, logs, problems } = await stageWith(
      "const open = () => require('driver'); console.log('loads'); try { open(); } catch ({ code }) { console.log(code); }",
      platform
    );
    expect([logs.length, problems]).toEqual([1, [expect.stringContaining('"driver", required by "dep"')]]);
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8' });
    expect(stdout).toBe('loads\nMODULE_NOT_FOUND\n');
  }
);

test('a plain top-level require() is a failed import', async () => {
  const { logs } = await stageWith("exports.driver = require('driver');", 'node');
  expect(logs).toMatchObject([{ message: expect.stringContaining('Could not resolve import "driver"') }]);
});
