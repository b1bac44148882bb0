import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { nodeResolve as upstream } from 'upstream';
import { describe, expect, test, vi } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const MISSPELT = { 'src/main.js': "import 'dpe';", ...installed('dep', {}) };

/** All that a plugin which is listed after the resolver can see of a build, but for our key in `meta`. */
async function seenBeside(resolver) {
  const seen = { requests: [], loads: [], logs: [] };
  const listeners = () => process.eventNames().map((name) => [name, process.listenerCount(name)]);
  const bystander = {
    name: 'bystander',
    options: (options) => void (seen.options = [options === config, Reflect.ownKeys(options)]),
    buildStart: ({ plugins, cache }) => void (seen.start = [plugins.map(({ name }) => name), cache]),
    resolveId: (...request) => void seen.requests.push(JSON.stringify(request)),
    load: (id) => void seen.loads.push(id),
    onLog: (level, { code, pluginCode }) => void seen.logs.push([level, code, pluginCode].join()),
    generateBundle(_options, bundle) {
      seen.modules = [...this.getModuleIds()].sort().map((id) => {
        const { meta, moduleSideEffects, importedIdResolutions } = this.getModuleInfo(id);
        const keys = Reflect.ownKeys(meta).filter((key) => key !== 'node-resolve');
        return { id, keys, moduleSideEffects, importedIdResolutions };
      });
      seen.watched = this.getWatchFiles().sort();
      seen.listeners = listeners();
      seen.code = bundle['main.js'].code;
    }
  };
  const config = { input: 'src/main.js', onwarn() {}, plugins: [resolver, bystander, commonjs()] };
  await (await rollup(config)).generate({});
  for (const list of [seen.requests, seen.loads, seen.logs]) list.sort();
  return seen;
}

test('a bystander sees the same build as beside upstream', async () => {
  plantApp({
    'src/main.js':
      "import 'dep'; import 'pure'; import './a'; import 'absent'; import 'node:fs'; import('lazy');",
    'src/a.js': "exports.old = require('old');",
    ...installed('dep', { exports: './index.js' }),
    ...installed('pure', { sideEffects: false }),
    ...installed('lazy', {}),
    ...installed('old', {}, { 'index.js': 'exports.a = 1;' })
  });
  const theirs = await seenBeside(upstream());
  expect(theirs.modules.length).toBeGreaterThan(8);
  expect(await seenBeside(nodeResolve())).toEqual(theirs);
});

test('our entry in `meta` is a plain key', async () => {
  plantApp({ 'src/main.js': "import 'dep';", ...installed('dep', {}) });
  const { cache } = await build([nodeResolve()]);
  expect(cache.modules.map(({ meta }) => Reflect.ownKeys(meta))).toEqual([
    ['node-resolve'],
    ['node-resolve']
  ]);
  expect(structuredClone(cache.modules[0].meta)).toEqual(JSON.parse(JSON.stringify(cache.modules[0].meta)));
});

describe("another plugin's `options` hook", () => {
  test('can chain `onwarn`', async () => {
    plantApp(MISSPELT);
    const warnings = [];
    const chainer = {
      options(options) {
        const { onwarn = (warning) => warnings.push(warning.message) } = options;
        return { ...options, onwarn: (warning) => onwarn(warning) };
      }
    };
    await build([nodeResolve(), chainer], { onLog: undefined });
    expect(warnings[0]).toContain('Did you mean "dep"?');
  });

  test('can turn the cache off in place', async () => {
    plantApp({});
    const config = { input: 'src/main.js', onLog() {} };
    const plugins = [nodeResolve(), { options: () => void (config.cache = false) }];
    expect((await rollup(Object.assign(config, { plugins }))).cache).toBeUndefined();
  });

  test("has an `onLog` that is not taken for the caller's", async () => {
    plantApp(MISSPELT);
    const onLog = vi.fn();
    await build([{ options: (options) => ({ ...options, onLog }) }, nodeResolve()], { onLog: undefined });
    expect(onLog.mock.calls.map(([level]) => level)).not.toContain('info');
    expect(onLog.mock.calls[0][1].message).toContain('Did you mean "dep"?');
  });

  test('can replace the input and the list of plugins', async () => {
    plantApp(MISSPELT);
    const replacer = {
      options: (options) => ({ ...options, input: 'src/main.js', plugins: [options.plugins[0]] })
    };
    expect((await build([nodeResolve(), replacer], { input: 'other.js' })).infos).toHaveLength(1);
  });

  test('can hold one build back while a later one starts', async () => {
    plantApp({ ...MISSPELT, 'src/late.js': "import 'dpo';" });
    const plugin = nodeResolve();
    const warnings = [];
    const held = build([plugin, { options: async () => void (await quick) }], { input: 'src/late.js' });
    const quick = build([plugin], { onLog: undefined, onwarn: ({ message }) => warnings.push(message) });
    expect((await held).infos).toHaveLength(1);
    expect(warnings[0]).toContain('Did you mean "dep"?');
  });
});
