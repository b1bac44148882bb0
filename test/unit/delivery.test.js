import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { nodeResolve } from '../../dist/index.js';
import { build } from '../support/rollup.js';
import { SITUATIONS } from '../support/situations.js';
import { stage } from '../support/stage.js';
import { installed, link, plantApp } from '../support/tree.js';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const MISSPELT = { 'src/main.js': "import 'dpe';", ...installed('dep', {}) };
const ABOUT_A_BUNDLE = /past the jail|passed over|index\.js stands in|several built-ins/;

test.each(SITUATIONS.filter(({ title }) => !ABOUT_A_BUNDLE.test(title)))(
  'with only onwarn, $title is explained inside',
  async (situation) => {
    const warnings = [];
    const { problems } = await stage(situation, undefined, {
      onLog: undefined,
      onwarn: ({ message }) => warnings.push(message)
    });
    const text = [...problems, ...warnings].join('\n').replaceAll(process.cwd(), '/app');
    for (const words of situation.says) expect(text).toContain(words);
  }
);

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

test('advice that logLevel hides is not worked out', () => {
  const filesLoadedAt = (logLevel) =>
    runScript(`rollup({ ...config, logLevel: '${logLevel}', onLog() {} }).then(() => {
      for (const file of Object.keys(require.cache)) if (file.startsWith('${PROJECT}dist')) console.log(path.basename(file));
    })`).sort();
  expect(filesLoadedAt('warn')).toEqual(['core.cjs', 'index.cjs']);
  expect(filesLoadedAt('info')).toEqual(['core.cjs', 'diagnostics.cjs', 'index.cjs', 'reporting.cjs']);
});

test('trouble in wording advice does not fail the build', async () => {
  plantApp(MISSPELT);
  let calls = 0;
  const dedupe = () => {
    if (++calls > 2) throw new Error('Only advice asks this often.');
    return false;
  };
  const { error, warnings } = await build([nodeResolve({ dedupe })]);
  expect([error, warnings[0].code, calls > 2]).toEqual([undefined, 'UNRESOLVED_IMPORT', true]);
});

test('a plugin that another one adds to the config still advises', async () => {
  plantApp(MISSPELT);
  const preset = { options: (options) => ({ ...options, plugins: [...options.plugins, nodeResolve()] }) };
  expect((await build([preset])).warnings[0].message).toContain('Did you mean "dep"?');
});
