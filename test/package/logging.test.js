import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { installed, link, plantApp } from '../support/tree.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const MISSPELT = { 'src/main.js': "import 'dpe';", ...installed('dep', {}) };

function runScript(call) {
  plantApp({ ...MISSPELT, 'node_modules/rollup': link(`${PROJECT}node_modules/rollup`) });
  const script = `const { rollup, watch } = require('rollup');
    const config = { input: 'src/main.js', output: { dir: 'out' }, plugins: [require('${PROJECT}')({ jsnext: true })] };
    const once = (options) => { const watcher = watch(options); watcher.on('event', ({ code }) => code === 'END' && watcher.close()); };
    console.warn = console.error = (text) => process.stdout.write('stderr: ' + JSON.stringify(text) + '\\n');
    ${call}`;
  return String(execFileSync(process.execPath, ['-e', script]))
    .split('\n')
    .filter(Boolean);
}

test('rollup() prints no advice to standard output', () => {
  const lines = runScript('rollup(config)');
  expect(lines.filter((line) => !line.startsWith('stderr: '))).toEqual([]);
  expect(lines.join()).toContain('Did you mean');
});

test('rollup() says nothing of a warning that onwarn silences', () => {
  expect(runScript('rollup({ ...config, onwarn() {} })')).toEqual([]);
});

test('watch() gives info logs to a caller with onLog', () => {
  const lines = runScript(
    'once({ ...config, onLog: (level, log) => level === "info" && console.log(log.pluginCode) })'
  );
  expect(lines).toEqual(['RETIRED_OPTION', 'ERR_MODULE_NOT_FOUND']);
});

test('only the rules that are due are loaded, and none if logLevel hides advice', () => {
  const filesLoadedAt = (logLevel) =>
    runScript(`rollup({ ...config, logLevel: '${logLevel}', onLog() {} }).then(() => {
      for (const file of Object.keys(require.cache)) if (file.startsWith('${PROJECT}dist')) console.log(path.basename(file));
    })`).sort();
  expect(filesLoadedAt('warn')).toEqual(['core.cjs', 'index.cjs']);
  expect(filesLoadedAt('info')).toEqual([
    'core.cjs',
    'diagnostics.cjs',
    'failed-imports.cjs',
    'ignored-options.cjs',
    'index.cjs'
  ]);
});

test('a build that fails for want of file handles gets no second error from us', () => {
  const lines =
    runScript(`const failure = Object.assign(new Error('EMFILE: too many open files'), { code: 'EMFILE' });
    const { load } = require('module').prototype;
    const exhaust = { transform() {
      require('module').prototype.load = function (file) { if (file.includes('diagnostics')) throw failure; return load.call(this, file); };
      throw new Error('first');
    } };
    rollup({ ...config, plugins: [require('${PROJECT}')(), exhaust], onLog() {} }).catch(({ message }) => console.log(message))`);
  expect(lines).toEqual(['first']);
});
