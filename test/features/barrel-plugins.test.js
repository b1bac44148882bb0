// lazyBarrels beside plugins that wait, fail or come late.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { BARREL, buildBarrels, kit, run, skipsSpare, USES_A } from '../support/barrels.js';
import { plant } from '../support/tree.js';

const ON = { lazyBarrels: true };
const timers = () => process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;

describe('a plugin that waits for a module that is held back', () => {
  test.each([
    [
      'walks the graph from `transform`',
      {
        async transform(_code, id) {
          if (id.endsWith('main.js'))
            await this.load({ ...(await this.resolve('kit', id)), resolveDependencies: true });
        }
      }
    ],
    [
      'waits in `load` for all other modules',
      {
        resolveId: (id) => (id === 'summary' ? '\0summary' : null),
        async load(id) {
          if (id !== '\0summary') return null;
          await sleep(100);
          for (const other of this.getModuleIds())
            if (other !== id) await this.load({ id: other, resolveDependencies: true });
          return '';
        }
      }
    ]
  ])('%s: all is loaded, and said once', async (_title, plugin) => {
    plant({ ...kit(), 'main.js': `${USES_A} ${plugin.load ? "import 'summary';" : ''}` });
    const { chunks, infos, loaded } = await buildBarrels(ON, { before: [plugin] });
    expect([run(chunks), loaded.length]).toEqual(['a\n', 5]);
    expect(infos.map(({ message }) => message)).toEqual([expect.stringContaining('`lazyBarrels` held back')]);
  });
});

test('a slow entry is waited for', async () => {
  plant({ ...kit(), 'main.js': USES_A, 'slow.js': "export { b } from 'kit';" });
  const slow = { resolveId: (id) => (id === 'slow.js' ? sleep(100, null) : null) };
  expect(await skipsSpare(ON, { input: ['main.js', 'slow.js'], before: [slow] })).toBe(true);
});

test('a chunk that loads during `buildStart` does not end the wait', async () => {
  plant({ ...kit(), 'main.js': USES_A, 'early.js': "export { b } from 'kit';" });
  const early = {
    buildStart() {
      this.emitFile({ type: 'chunk', id: 'early.js' });
      return sleep(100);
    }
  };
  expect(await skipsSpare(ON, { before: [early] })).toBe(false);
});

test.each([
  ['names', BARREL],
  ['stars', "export * from './a.js'; export * from './spare.js';"]
])('a chunk that needs a skipped module after the end fails the build: %s', async (_title, barrel) => {
  plant({ ...kit({ 'index.js': barrel }), 'main.js': USES_A });
  const late = {
    moduleParsed({ id }) {
      if (id.endsWith('index.js')) this.emitFile({ type: 'chunk', id, preserveSignature: 'strict' });
    }
  };
  const { error } = await buildBarrels(ON, { before: [late] });
  expect([error.pluginCode, error.message]).toEqual([
    'SKIPPED_MODULE_NEEDED',
    expect.stringMatching(/`lazyBarrels` has skipped .*kit.\w+\.js/)
  ]);
});

test('a plugin that only asks about a member gets the real file', async () => {
  const at = plant({ ...kit(), 'main.js': USES_A });
  let answer;
  const asker = {
    async transform(_code, id) {
      if (id.endsWith('/a.js')) answer = await this.resolve('./spare.js', at('node_modules/kit/index.js'));
    }
  };
  const { chunks } = await buildBarrels(ON, { before: [asker] });
  expect([answer.id, run(chunks)]).toEqual([at('node_modules/kit/spare.js'), 'a\n']);
});

test.each([
  [
    'claims a member',
    "import { a } from './a.js'; import { spare } from './spare.js'; export { a, spare };",
    {
      resolveId: (id) => (id === './spare.js' ? '\0claimed' : null),
      load: (id) => (id === '\0claimed' ? "console.log('claimed'); export const spare = 1;" : null)
    }
  ],
  [
    'moves a name to another star',
    "export * from './a.js'; export * from './b.js';",
    {
      transform: (code) => code.replace(/const [ab]/, (text) => (text === 'const a' ? 'const b' : 'const a'))
    }
  ],
  [
    'gives the barrel side effects late',
    "export { a } from './a.js'; import { b } from './b.js'; console.log(b);",
    {
      transform(_code, id) {
        if (id.endsWith('/a.js'))
          this.getModuleInfo(id.replace(/a\.js$/, 'index.js')).moduleSideEffects = true;
      }
    }
  ],
  [
    'resolves an `import()` itself',
    "export { b } from './b.js'; export const a = 1; import('elsewhere').then(({ b }) => console.log(b));",
    { resolveDynamicImport: (_source, importer) => importer }
  ]
])('the bundle is the same beside a plugin that %s', async (_title, barrel, plugin) => {
  plant({ ...kit({ 'index.js': barrel }), 'main.js': USES_A });
  expect(await skipsSpare(ON, { before: [plugin] })).toBe(true);
});

test('a file that another plugin loads is never outlined', async () => {
  plant({ ...kit(), 'main.js': USES_A });
  const load = {
    order: 'post',
    handler: (id) => (id.endsWith('spare.js') ? 'export const spare = 2;' : null)
  };
  expect(await skipsSpare(ON, { after: [{ load }] })).toBe(false);
});

describe('a plugin that gives a module side effects in `transform`', () => {
  const keeper = {
    transform: (code, id) => (id.endsWith('spare.js') ? { code, moduleSideEffects: true } : null)
  };

  test('is heard for a bare import in your own code', async () => {
    plant({
      ...kit({ 'spare.js': "console.log('spare'); export {};" }),
      'main.js': `import 'kit/spare.js'; ${USES_A}`
    });
    expect(await skipsSpare(ON, { after: [keeper] })).toBe(false);
  });

  test('fails the build if that module was skipped', async () => {
    plant({ ...kit({ 'a.js': "import './spare.js'; export const a = 1;" }), 'main.js': USES_A });
    expect((await buildBarrels(ON, { after: [keeper] })).error.pluginCode).toBe('SKIPPED_MODULE_NEEDED');
  });
});

test.each([
  ['a syntax error', { 'node_modules/kit/a.js': 'export const' }, 'PARSE_ERROR'],
  ['a missing file', { 'node_modules/kit/a.js': "export { a } from './absent.js';" }, 'UNRESOLVED_IMPORT'],
  ['a broken emitted chunk', { 'extra.js': "import './absent.js';" }, 'UNRESOLVED_IMPORT']
])('%s fails the build, with no wait and nothing left behind', async (_title, files, code) => {
  plant({ ...kit(), 'extra.js': '', ...files, 'main.js': USES_A });
  const emitter = {
    moduleParsed({ id }) {
      if (id.endsWith('main.js')) this.emitFile({ type: 'chunk', id: 'extra.js' });
    }
  };
  const before = timers();
  const { error, infos, loaded } = await buildBarrels(ON, { before: [emitter] });
  expect(timers()).toBeLessThanOrEqual(before);
  await sleep(50);
  expect([
    error.code,
    infos.filter(({ pluginCode }) => pluginCode === 'LAZY_BARRELS'),
    loaded.join()
  ]).toEqual([code, [], expect.not.stringContaining('spare')]);
});
