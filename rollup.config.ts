import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Plugin, RollupOptions } from 'rollup';
import ts from 'typescript';

/** The modules that the source loads with `require()`, because a default build can do without them. */
const LAZY_PARTS: Readonly<Record<string, string>> = {
  'src/explain/index.ts': 'explain',
  'src/fs/json-syntax.ts': 'json-syntax',
  'src/package/override.ts': 'override',
  'src/plugin/advice/index.ts': 'advice',
  'src/plugin/cache/migrate.ts': 'migrate',
  'src/plugin/vite/index.ts': 'vite',
  'src/plugin/watch/watcher.ts': 'watch',
  'src/resolver/module-syntax.ts': 'module-syntax',
  'src/tsconfig/projects.ts': 'tsconfig'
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
  renderChunk: (code) =>
    code
      // Indentation is much of the file, and Node scans all of it at start-up.
      .replace(/^(?: {4})+/gm, (indent) => '\t'.repeat(indent.length / 4))
      // In an ES bundle made by esbuild, `require` cannot load a built-in.
      .replace(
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
  renderChunk(code) {
    const calls = [...new Set(code.match(REQUIRE_CALL))];
    const source = `module.exports = [\n${calls.map((call) => `\t() => ${call}`).join(',\n')}\n];\n`;
    this.emitFile({ type: 'asset', fileName: 'lazy.cjs', source });
    return `import lazy from '#lazy';
let loaders;
const loadLazily = (index) => (loaders ??= lazy.createRequire?.(import.meta.url)('./lazy.cjs') ?? lazy)[index]();
${code.replace(REQUIRE_CALL, (call) => `loadLazily(${calls.indexOf(call)})`)}`;
  }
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
    { file: 'dist/index.js', format: 'es', plugins: [lazyCalls] },
    { ...commonjs, file: 'dist/index.cjs', esModule: true, footer: CALLABLE_EXPORTS }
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
  return { ...shared, input, output: { ...commonjs, file: `dist/${name}.cjs`, banner } };
});

export default [main, legacy, ...parts];
