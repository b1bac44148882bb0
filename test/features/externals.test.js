import { execFileSync } from 'node:child_process';
import alias from '@rollup/plugin-alias';
import nodeExternals from 'rollup-plugin-node-externals';
import { describe, expect, test } from 'vitest';
import { createResolver, nodeResolve } from 'rollup-plugin-fast-resolve';
import { testAnswers } from '../support/answers.js';
import { build, resolves } from '../support/rollup.js';
import { installed, plantApp } from '../support/tree.js';

const importsOf = (...specifiers) => specifiers.map((specifier) => `import '${specifier}';`).join('');
const stepsOf = (options, specifier) =>
  createResolver(options).explain(specifier, 'src/main.js').steps.join('\n');

describe('externals', () => {
  const files = {
    'package.json': {
      name: 'app',
      dependencies: { old: '1', events: '1' },
      peerDependencies: { '@s/absent': '1' },
      optionalDependencies: { mapped: '1' },
      devDependencies: { tool: '1' },
      imports: { '#get': 'old/get' }
    },
    ...installed(
      'old',
      {},
      {
        'index.js': '',
        'get.js': '',
        'fp/index.js': '',
        'dual/package.json': { main: 'c.js', module: 'm.js' },
        'dual/c.js': '',
        'dual/m.js': ''
      }
    ),
    ...installed('mapped', { exports: { './x': './index.js' } }, { 'index.js': '' }),
    ...installed('tool', {}, { 'index.js': "import 'old/fp';" }),
    ...installed('events', {})
  };
  async function leftOut(externals, specifiers, others = []) {
    const at = plantApp({ ...files, 'src/main.js': importsOf(...specifiers) });
    const { chunks, warnings, infos } = await build([
      ...others.map((create) => create(at)),
      nodeResolve({ externals })
    ]);
    const logs = [...infos, ...warnings.filter(({ code }) => code !== 'EMPTY_BUNDLE')];
    // Node and bundlers take different files for that folder, which the author is told.
    const told = specifiers.includes('old/dual') ? [expect.stringContaining('bundle that code twice')] : [];
    expect(logs.map(({ message }) => message)).toEqual(told);
    return chunks[0].imports.map(at.strip);
  }

  test('`true` leaves out what rollup-plugin-node-externals does', async () => {
    const specifiers = ['old', 'old/get', '@s/absent/x', 'mapped/x', 'tool'];
    const ours = await leftOut(true, specifiers);
    expect(ours).toEqual(['old', 'old/get', '@s/absent/x', 'mapped/x', 'old/fp']);
    expect(ours).toEqual(await leftOut(false, specifiers, [() => nodeExternals()]));
  });

  test.each([
    [true, ['events', '#get'], ['events', 'old/get']],
    [{ from: ['devDependencies'] }, ['tool', 'old'], ['tool']],
    [{ include: [/^to/], exclude: ['old'] }, ['tool', 'old/get'], ['tool']],
    [{ include: ['old'], exclude: [/^o/] }, ['old'], []],
    [
      { emit: 'complete' },
      ['old', 'old/get', 'old/fp', 'old/dual', 'mapped/x', '@s/absent/x'],
      ['old', 'old/get.js', 'old/fp/index.js', 'old/dual/c.js', 'mapped/x', '@s/absent/x']
    ],
    [{ emit: 'absolute' }, ['#get', '@s/absent'], ['node_modules/old/get.js', '@s/absent']]
  ])('%o on %j', async (externals, specifiers, imports) =>
    expect(await leftOut(externals, specifiers)).toEqual(imports)
  );

  test("an alias is emitted under the package's name", async () => {
    const aliases = (at) =>
      alias({ entries: { one: 'old/get', two: at('node_modules/old/fp'), three: at('node_modules/old') } });
    expect(await leftOut(true, ['one', 'two', 'three'], [aliases])).toEqual(['old/get', 'old/fp', 'old']);
    plantApp({
      ...files,
      'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./node_modules/old/*'] } } }
    });
    expect(await resolves('~/get', { externals: { emit: 'complete' }, tsconfig: true })).toBe(
      'external:old/get.js'
    );
  });

  test('Node loads the completed output, and an entry stays inside', async () => {
    const at = plantApp({
      ...files,
      'src/main.js': `${importsOf('old/get', 'old/fp', 'old/dual')} console.log('loaded');`
    });
    at.write({ 'out.mjs': (await build([nodeResolve({ externals: { emit: 'complete' } })])).code });
    expect(String(execFileSync(process.execPath, ['out.mjs']))).toBe('loaded\n');
    expect(
      (await build([nodeResolve({ externals: true })], { input: 'old/get' })).chunks[0].facadeModuleId
    ).toBe(at('node_modules/old/get.js'));
    expect(stepsOf({ externals: true }, 'old')).toContain('`externals` covers "old"');
  });
});

testAnswers([
  ...['#a', 'app/a'].map((name) => [
    `\`externals.include\` wins over an alias of the project's own ${name}`,
    {
      'package.json': { name: 'app', imports: { '#a': './src/a.js' } },
      'tsconfig.json': { compilerOptions: { paths: { [name]: ['./src/a.js'] } } },
      'src/a.js': ''
    },
    name,
    'external',
    { tsconfig: true, externals: { include: [name] } }
  ])
]);
