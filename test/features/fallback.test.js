import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { answerTo, build, evaluate, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const stepsOf = (options, specifier) =>
  createResolver(options).explain(specifier, 'src/main.js').steps.join('\n');

describe('fallback', () => {
  const fallback = {
    stream: 'web-stream',
    'node:events': 'events',
    sys: 'util',
    gone: './shim.js',
    fs: false,
    dep: false
  };
  test.each([
    ['stream', 'node_modules/web-stream/index.js'],
    ['node:stream', 'node_modules/web-stream/index.js'],
    ['events', 'node_modules/events/index.js'],
    ['sys', 'external:util'],
    ['gone', 'shim.js'],
    ['node:fs', 'empty'],
    ['dep', 'node_modules/dep/index.js'],
    ['os', 'external:os']
  ])('%s gives %s', async (specifier, result) => {
    plantApp({
      'shim.js': '',
      ...installed('web-stream', {}),
      ...installed('events', {}),
      ...installed('dep', {})
    });
    expect(await answerTo(specifier, { fallback })).toMatchObject({ result, warnings: [] });
  });

  test.each(['stream', 'node:stream'])('beats an installed namesake of %s', async (specifier) => {
    plantApp({ ...installed('web-stream', {}), ...installed('stream', {}) });
    expect(await resolves(specifier, { fallback, platform: 'browser' })).toBe(
      'node_modules/web-stream/index.js'
    );
  });

  test("a package's browser map comes first, and a name from `false` is undefined", async () => {
    plantApp({
      'src/main.js': "export { open } from 'fs';",
      ...installed('dep', { browser: { stream: './index.js' } })
    });
    expect(await resolves('stream', { fallback, browser: true, importer: 'node_modules/dep/a.js' })).toBe(
      'node_modules/dep/index.js'
    );
    expect({ ...(await evaluate((await build([nodeResolve({ fallback })])).code)) }).toEqual({
      open: undefined
    });
    expect(stepsOf({ fallback }, 'fs')).toContain('"fallback" key "fs"');
  });
});
