import path from 'node:path';
import fc from 'fast-check';
import { test } from 'vitest';
import { expectSameBundles } from '../support/barrel-oracle.js';

const PLUGINS = {
  'loads the imports of a module from `transform`': () => ({
    async transform(code, id) {
      if (!/app\d\.js$/.test(id)) return;
      for (const [, source] of code.matchAll(/from '(.*?)'/g))
        await this.load(await this.resolve(source, id));
    }
  }),
  'emits a chunk once the entry is parsed': () => ({
    moduleParsed({ id }) {
      if (id.endsWith('main.js'))
        this.emitFile({ type: 'chunk', id: 'base/inner.js', importer: id, preserveSignature: 'strict' });
    }
  }),
  'emits a chunk that is loaded after the entry': () => ({
    buildStart() {
      this.emitFile({ type: 'chunk', id: 'kit/m5.js', implicitlyLoadedAfterOneOf: ['main.js'] });
    }
  }),
  'adds an import': () => ({
    transform: (code, id) =>
      /app\d\.js$/.test(id) ? `import { kit3 as added } from 'kit'; log(added);${code}` : null
  }),
  'rewrites a barrel': () => ({
    transform: (code, id) =>
      id.endsWith('kit/index.js') ? `import 'theme/0.js';${code.split('\n').reverse().join('\n')}` : null
  }),
  'gives one member side effects': () => ({
    async resolveId(source, importer, options) {
      if (!source.endsWith('/m2.js')) return null;
      return { ...(await this.resolve(source, importer, options)), moduleSideEffects: true };
    }
  }),
  'swaps a package that members import': () => ({
    resolveId: (source) => (source === 'theme/0.js' ? path.resolve('node_modules/theme/1.js') : null)
  }),
  'resolves slowly, and before all others': () => ({
    resolveId: {
      order: 'pre',
      handler: (source) => new Promise((resolve) => setTimeout(resolve, source.length % 3, null))
    }
  })
};

test.each(Object.entries(PLUGINS))(
  'lazyBarrels gives the same bundle beside a plugin that %s',
  async (_title, plugin) => {
    await expectSameBundles(fc.record({ plugin: fc.constant(plugin), hasOneEntry: fc.boolean() }), 8);
  }
);
