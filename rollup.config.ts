import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { transformSync } from 'esbuild';
import type { Plugin, RollupOptions } from 'rollup';
import ts from 'typescript';

/** The modules that the source loads with `require()`, because a default build can do without them. */
const LAZY_PARTS: Readonly<Record<string, string>> = {
  'src/explain/index.ts': 'explain',
  'src/fs/json-syntax.ts': 'json-syntax',
  'src/options/controls.ts': 'controls',
  'src/package/override.ts': 'override',
  'src/plugin/advice/index.ts': 'advice',
  'src/plugin/cache/migrate.ts': 'migrate',
  'src/plugin/emptied-names.ts': 'emptied-names',
  'src/plugin/vite/index.ts': 'vite',
  'src/plugin/watch/watcher.ts': 'watch',
  'src/resolver/module-syntax.ts': 'module-syntax',
  'src/resolver/optional-steps.ts': 'optional-steps'
};

/** Its main file is UMD, which other bundlers cannot follow, and Node cannot load its ES modules. So it is built in. */
const JSONC = path.dirname(createRequire(import.meta.url).resolve('jsonc-parser/package.json'));

/** `require()` gives the function itself, carrying the other exports. */
const CALLABLE_EXPORTS = 'module.exports = Object.assign(exports.default, exports);';
const REQUIRE_CALL = /\brequire\('([^']+)'\)/g;

const sourceOf = (specifier: string, importer: string): string =>
  path.resolve(importer, '..', specifier.replace(/js$/, 'ts'));
const partOf = (file: string): string | undefined =>
  LAZY_PARTS[path.relative('', file).replaceAll('\\', '/')];

/** Strips types file by file. `npm run typecheck` does the checking. */
const typescript: Plugin = {
  name: 'typescript',
  resolveId(source, importer) {
    if (source === 'jsonc-parser')
      return { id: path.join(JSONC, 'lib/esm/main.js'), moduleSideEffects: false };
    if (!importer?.endsWith('.ts') || source.endsWith('.json')) return null;
    if (!source.startsWith('.')) return false;
    const file = sourceOf(source, importer);
    const part = partOf(file);
    return part ? { id: `./${part}.cjs`, external: true } : file;
  },
  load(id) {
    const text = readFileSync(id, 'utf8');
    if (id.endsWith('package.json'))
      return `export default ${JSON.stringify(JSON.parse(text), ['version'])};`;
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      removeComments: true,
      useDefineForClassFields: false,
      verbatimModuleSyntax: true
    };
    return ts
      .transpileModule(text, { fileName: id, compilerOptions })
      .outputText.replace(REQUIRE_CALL, (call, specifier: string) => {
        if (!specifier.startsWith('.')) return call;
        return `require('./${partOf(sourceOf(specifier, id)) ?? this.error(`${specifier} in ${id} is not among LAZY_PARTS.`)}.cjs')`;
      });
  },
  // In an ES bundle made by esbuild, `require` cannot load a built-in.
  renderChunk: (code) =>
    code.replace(
      /\brequire\('node:\w+'\)/g,
      (call) => `(${call.replace('require', 'process.getBuiltinModule?.')} ?? ${call})`
    )
};

/**
 * An ES module has no `require` that bundlers can follow, and importing CommonJS would slow its start. So the
 * calls move to lazy.cjs, which bundlers reach through the "#lazy" import. Node alone has the `node-addons`
 * condition, and gets `node:module` for that import instead, with which it loads the file only when needed.
 */
const lazyCalls: Plugin = {
  name: 'lazy-calls',
  renderChunk(chunk) {
    // Importing a built-in as an ES module runs all of its lazy getters.
    const code = chunk.replace(/^import (.+) from ('node:\w+');$/gm, (_line, names: string, id: string) => {
      const [, whole, parts] = /^(\w*),? ?(.*)$/.exec(names.replaceAll(' as ', ': ')) ?? [];
      return [whole, parts]
        .filter(Boolean)
        .map((name) => `const ${name} = process.getBuiltinModule?.(${id}) ?? require(${id});`)
        .join('\n');
    });
    const calls = [...new Set(["require('is-module')", ...(code.match(REQUIRE_CALL) ?? [])])];
    const source = `module.exports = [\n${calls.map((call) => `\t() => ${call}`).join(',\n')}\n];\n`;
    this.emitFile({ type: 'asset', fileName: 'lazy.cjs', source });
    return `import lazy from '#lazy';
let loaders;
function findLoaders() {
  let module = lazy;
  if (!lazy.createRequire) {
    try {
      lazy[0]();
      return lazy;
    } catch {
      // Vite bundles a config that imports us by path so that no library can be required, but keeps our URL.
      module = process.getBuiltinModule('node:module');
    }
  }
  return module.createRequire(import.meta.url)('./lazy.cjs');
}
const loadLazily = (index) => (loaders ??= findLoaders())[index]();
${code.replace(REQUIRE_CALL, (call) => `loadLazily(${calls.indexOf(call)})`)}`;
  }
};

/** Node scans a whole file before it runs any of it. Lines stay long: the commonjs plugin would indent a split string. */
const minify: Plugin = {
  name: 'minify',
  renderChunk: (code, _chunk, { format }) =>
    transformSync(code, {
      format: format === 'es' ? 'esm' : 'cjs',
      platform: 'neutral',
      minify: true,
      target: 'es2022'
    }).code
};

const shared = { plugins: [typescript], makeAbsoluteExternalsRelative: false };
const commonjs = {
  format: 'cjs',
  exports: 'named',
  esModule: false,
  generatedCode: { constBindings: true, symbols: false }
} as const;

// Each format has the core in one file: every further file would add to the start-up time.
const main: RollupOptions = {
  ...shared,
  input: 'src/index.ts',
  output: [
    { file: 'dist/index.js', format: 'es', plugins: [lazyCalls, minify] },
    { ...commonjs, file: 'dist/index.cjs', plugins: [minify], esModule: true, footer: CALLABLE_EXPORTS }
  ]
};
const legacy: RollupOptions = {
  ...shared,
  input: 'src/legacy.ts',
  external: ['./index.js'],
  output: [
    { file: 'dist/legacy.js', format: 'es' },
    {
      ...commonjs,
      file: 'dist/legacy.cjs',
      esModule: true,
      footer: CALLABLE_EXPORTS,
      paths: { './index.js': './index.cjs' }
    }
  ]
};
const parts = Object.entries(LAZY_PARTS).map(([input, name]): RollupOptions => {
  const banner =
    name === 'json-syntax'
      ? `/*! Holds jsonc-parser.\n${readFileSync(path.join(JSONC, 'LICENSE.md'), 'utf8')}*/`
      : '';
  return { ...shared, input, output: { ...commonjs, file: `dist/${name}.cjs`, banner, plugins: [minify] } };
});

export default [main, legacy, ...parts];
