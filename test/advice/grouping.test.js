// Advice is short, is said once for a cause, and asks only what the output format leaves open.
import commonjs from '@rollup/plugin-commonjs';
import { rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const numbered = (count, name) => Array.from({ length: count }, (_, index) => `${name}${index}`);
const importsOf = (names) => names.map((name) => `import '${name}';`).join('');
const linesOf = ({ message }) => message.split('\n');

const SOCKETS = installed(
  'sockets',
  { browser: 'web.js' },
  { 'web.js': 'console.log(1);', 'index.js': importsOf(['net', 'tls', 'http', 'zlib', 'url', 'crypto']) }
);
const IDS = installed('ids', { exports: { node: './n.js', default: './w.js' } }, ['n.js', 'w.js']);
const BUILTINS = ['os', 'net', 'tls', 'url', 'util', 'path', 'dns', 'events'];
const DRIVERS = numbered(7, 'driver');
const DATABASE = installed(
  'db',
  {
    peerDependenciesMeta: Object.fromEntries(DRIVERS.map((name) => [name, { optional: true }])),
    browser: Object.fromEntries(DRIVERS.map((name) => [name, false]))
  },
  { 'index.js': DRIVERS.map((name) => `exports.${name} = () => require('${name}');`).join('') }
);

async function adviceFromConfig(formats) {
  const infos = [];
  const output = formats.map((format) => ({ format, name: 'app' }));
  const onLog = (level, log) => level === 'info' && infos.push(log);
  const bundle = await rollup({ input: 'src/main.js', plugins: [nodeResolve(), commonjs()], output, onLog });
  for (const options of output) await bundle.generate(options);
  return infos;
}

const adviceFromScript = async ([format]) =>
  (await build([nodeResolve(), commonjs()], { output: { format, name: 'app' } })).infos;

describe.each([
  ['a config', adviceFromConfig],
  ['a script that names the format late', adviceFromScript]
])('in %s', (_title, adviceFor) => {
  const plantMain = (...names) =>
    plantApp({ 'src/main.js': importsOf(names), ...SOCKETS, ...IDS, ...DATABASE });

  test.each([[['sockets']], [['sockets', 'ids']]])('es gets two lines for %j', async (names) => {
    plantMain(...names);
    expect((await adviceFor(['es'])).flatMap(linesOf)).toHaveLength(2);
  });

  test('es gets none if its own code imports a built-in', async () => {
    plantMain('sockets', 'node:fs');
    expect(await adviceFor(['es'])).toEqual([]);
  });

  test('cjs is not asked about a browser', async () => {
    plantMain('sockets');
    expect(await adviceFor(['cjs'])).toEqual([]);
  });

  test.each(['sockets', 'db'])('iife with %s is offered the browser alone', async (name) => {
    plantMain(name, 'ids');
    const infos = await adviceFor(['iife']);
    expect(infos).toMatchObject([{ message: expect.stringContaining("platform: 'browser'") }]);
    expect(infos[0].message).not.toContain("'node'");
  });

  test.each([
    ['es', ['browser', 'node']],
    ['cjs', ['node']]
  ])('optional drivers in %s get one log, which offers %j', async (format, platforms) => {
    plantMain('db');
    const infos = await adviceFor([format]);
    expect(infos.map(({ meta }) => meta.fixes)).toEqual([
      platforms.map((value) => ({ kind: 'option', name: 'platform', value }))
    ]);
    for (const name of DRIVERS) expect(infos[0].message).toContain(`"${name}"`);
  });
});

test('where one log leads with Node, no other leads to a browser', async () => {
  const manifest = {
    peerDependenciesMeta: { driver: { optional: true } },
    browser: { driver: false, undeclared: false }
  };
  const code = "exports.a = () => require('driver'); exports.b = () => require('undeclared');";
  plantApp({ 'src/main.js': importsOf(['db']), ...installed('db', manifest, { 'index.js': code }) });
  const infos = await adviceFromConfig(['cjs']);
  expect(infos.map(({ meta }) => meta.fixes[0].kind)).toEqual(['option', 'install']);
});

test('several outputs share one log, which suits them all', async () => {
  plantApp({ 'src/main.js': importsOf(['sockets', 'ids']), ...SOCKETS, ...IDS });
  const infos = await adviceFromConfig(['es', 'iife', 'umd']);
  expect(infos.map(({ meta }) => meta.fixes)).toEqual([
    [{ kind: 'option', name: 'platform', value: 'browser' }]
  ]);
});

describe('30 imports', () => {
  const names = numbered(30, 'package');
  const dependencies = Object.fromEntries(names.map((name) => [name, '1']));

  test('of a project with nothing installed get one log', async () => {
    plantApp({ 'src/main.js': importsOf(names), 'package.json': { dependencies }, 'yarn.lock': '' });
    const { infos } = await build([nodeResolve()]);
    expect(infos.map(({ message }) => message.match(/yarn install|and 17 more/g))).toEqual([
      ['yarn install', 'and 17 more']
    ]);
  });

  test('with 30 causes are all named by a short error', async () => {
    plantApp({ 'src/main.js': importsOf(names) });
    const { error } = await build([nodeResolve({ unresolved: 'error' })]);
    expect(linesOf(error)).toHaveLength(12);
    for (const name of names) expect(error.message).toContain(`"${name}"`);
  });

  test('that a library does not declare get a short log', async () => {
    const packages = names.map((name) => installed(name, {}, { 'index.js': 'console.log(1);' }));
    plantApp(Object.assign({ 'src/main.js': importsOf(names) }, ...packages));
    const { infos } = await build([nodeResolve({ externals: true })]);
    expect(infos.map((log) => linesOf(log).length)).toEqual([10]);
    expect(infos[0].message).toMatch(/The same goes for "package17", .* and 9 more\.$/);
  });

  test('that need the same step in a library are told it once', async () => {
    const packages = names.map((name) => installed(name, {}, { 'index.js': '' }));
    const main = names.map((name) => `exports.${name} = () => require('${name}');`).join('');
    plantApp(Object.assign({ 'src/main.js': main, 'package.json': { dependencies } }, ...packages));
    const { infos } = await build([nodeResolve({ externals: true }), commonjs()]);
    expect(infos.map(({ message }) => message.match(/To keep the call|The same goes for/g))).toEqual([
      ['To keep the call', 'The same goes for']
    ]);
  });

  test('that each import a built-in get a short log', async () => {
    const packages = names.map((name, index) =>
      installed(name, {}, { 'index.js': importsOf(['fs', BUILTINS[index % 8]]) })
    );
    plantApp(Object.assign({ 'src/main.js': importsOf(names) }, ...packages));
    const { infos } = await build([nodeResolve({ platform: 'browser' })]);
    expect(infos.map((log) => linesOf(log).length)).toEqual([9]);
  });
});

test('imports that need different steps get a log each', async () => {
  plantApp({ 'src/main.js': importsOf(['one', 'one/sub', 'other']) });
  const { infos } = await build([nodeResolve()]);
  expect(infos.map(({ meta }) => meta.fixes[0].names)).toEqual([['one'], ['other']]);
});

test('a polyfill that the installed version lacks is not offered', async () => {
  plantApp({
    'src/main.js': importsOf(['stream/promises']),
    ...installed('readable-stream', { version: '3.6.2' })
  });
  const { infos } = await build([nodeResolve({ platform: 'browser' })]);
  expect(infos).toMatchObject([
    { message: expect.stringContaining('installed version lacks'), meta: { fixes: [] } }
  ]);
});

test.skipIf(process.platform === 'darwin')(
  'fsevents is not offered where it cannot be installed',
  async () => {
    plantApp({ 'src/main.js': importsOf(['fsevents']) });
    const { infos } = await build([nodeResolve()]);
    expect(infos.map(({ meta }) => meta.fixes)).toEqual([[{ kind: 'external', pattern: 'fsevents' }]]);
  }
);
