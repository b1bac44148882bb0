import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodePath } from '../hosts/nodes.js';
import { hostPath } from '../hosts/programs.js';

const NODE = nodePath('windows');
const prefix = fs.mkdtempSync(path.join(os.tmpdir(), 'wine-'));
const env = { ...process.env, WINEPREFIX: prefix, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };
const onDriveZ = (file) => `Z:${file.replaceAll('/', '\\')}`;

/** Node for Windows cannot write to a pipe of the host, so its output goes through a file. */
function wine(...args) {
  const file = path.join(prefix, 'output.txt');
  const output = fs.openSync(file, 'w');
  const { status, error } = spawnSync('wine', args, {
    env,
    stdio: ['ignore', output, output],
    timeout: 200_000
  });
  fs.closeSync(output);
  const text = fs.readFileSync(file, 'utf8');
  if (status !== 0) throw error ?? new Error(text);
  return text;
}

const runScript = (script, ...args) =>
  JSON.parse(
    wine(NODE, onDriveZ(script), ...args)
      .trim()
      .split('\n')
      .at(-1)
  );

let report;
beforeAll(() => {
  wine('winecfg', '-v', 'win10');
  // Wine serves \\server\share from this folder, with no network involved.
  fs.mkdirSync(path.join(prefix, 'dosdevices/unc/server'), { recursive: true });
  fs.symlinkSync(path.join(prefix, 'drive_c'), path.join(prefix, 'dosdevices/unc/server/share'));
  report = runScript(path.join(import.meta.dirname, 'on-windows.js'));
});

afterAll(() => {
  spawnSync('wineserver', ['-k'], { env });
  fs.rmSync(prefix, { recursive: true, force: true, maxRetries: 5 });
});

test('all cases without links pass', () => {
  expect(report.platform).toBe('win32');
  expect(runScript(hostPath('../run-cases.js'), onDriveZ(hostPath('rollup3')))).toMatchObject({
    count: 139,
    failures: []
  });
});

test.each(['upper', 'lower', 'slashes', 'unc'])(
  'a root spelt %s gives the ids of upstream, and the jail holds',
  (name) => {
    const { ours, upstream, jail } = report.roots[name];
    expect(ours.map(({ id }) => id)).toEqual(upstream.map(({ id }) => id));
    expect(ours.map(({ moduleSideEffects }) => moduleSideEffects)).toEqual([
      null,
      null,
      false,
      true,
      true,
      null,
      null
    ]);
    expect(jail).toEqual(['file', 'OUTSIDE_JAIL', 'OUTSIDE_JAIL', 'OUTSIDE_JAIL', 'file']);
  }
);

test('letter case is ignored after a listing too, and a backslash does not leave a package', () => {
  expect(report).toMatchObject({ afterListing: 'F7.js', escape: 'ERR_INVALID_MODULE_SPECIFIER' });
});

test('letter case that would fail on Linux gets advice', () => {
  const advice = (onDisk) => ({
    level: 'info',
    pluginCode: 'CASE_MISMATCH',
    message: expect.stringMatching(onDisk)
  });
  expect(report.logs).toEqual([advice(/fail on Linux.*src\\Button\.js/s), advice(/src\\lib\\a\.js/)]);
});
