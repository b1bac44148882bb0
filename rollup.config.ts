import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { GetManualChunk, Plugin, RollupOptions } from 'rollup';
import ts from 'typescript';

/** The package's entries, with the names that each exports. */
const ENTRIES = { index: 'createResolver, DEFAULTS, nodeResolve', legacy: 'nodeResolve' };

/** What a default build can do without. Each is required by the load.ts beside it. */
const LAZY_PARTS = {
  barrels: 'src/barrels/barrels-plugin.ts',
  diagnostics: 'src/diagnostics/index.ts',
  externals: 'src/externals/index.ts',
  jsonc: 'src/libraries/jsonc.ts',
  vite: 'src/vite/adapter.ts',
  watch: 'src/rebuilds/watcher.ts'
};

/** Each is required by its row in src/diagnostics/rule-table.ts. */
const RULES = Object.fromEntries(
  readdirSync('src/diagnostics/rules').map((file) => [
    `rules/${path.parse(file).name}`,
    `src/diagnostics/rules/${file}`
  ])
);

/** Strips types file by file. `npm run typecheck` does the checking. */
const typescript: Plugin = {
  name: 'typescript',
  resolveId(source, importer) {
    if (!importer?.endsWith('.ts')) return null;
    return source.startsWith('.') && path.resolve(importer, '..', source.replace(/\.js$/, '.ts'));
  },
  transform(code, id) {
    if (id.endsWith('package.json'))
      return `export default ${JSON.stringify(JSON.parse(code), ['version'])};`;
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      useDefineForClassFields: false,
      verbatimModuleSyntax: true
    };
    return id.endsWith('.ts') ? ts.transpileModule(code, { fileName: id, compilerOptions }).outputText : null;
  }
};

/** In an ES bundle that esbuild makes of us, `require` cannot load a built-in. */
const builtins: Plugin = {
  name: 'builtins',
  resolveId: (source) => (source.startsWith('node:') ? `\0${source}` : null),
  load(id) {
    if (!id.startsWith('\0node:')) return null;
    const name = `'${id.slice(1)}'`;
    const code = `export default process.getBuiltinModule?.(${name}) ?? require(${name});`;
    return { code, syntheticNamedExports: true };
  }
};

/** jsonc-parser is built in: bundlers cannot follow its UMD file, and Node cannot load its ES modules. */
const JSONC = path.dirname(createRequire(import.meta.url).resolve('jsonc-parser/package.json'));
const jsonc: Plugin = {
  name: 'jsonc',
  resolveId: (source) =>
    source === 'jsonc-parser' ? { id: path.join(JSONC, 'lib/esm/main.js'), moduleSideEffects: false } : null,
  banner: ({ name }) =>
    name === 'jsonc'
      ? `/*! Holds jsonc-parser.\n${readFileSync(path.join(JSONC, 'LICENSE.md'), 'utf8')}*/`
      : ''
};

/** `require()` gives the function itself, carrying the other exports. The ES entry only wraps that. */
const entries: Plugin = {
  name: 'entries',
  footer: ({ name }) => (name in ENTRIES ? 'module.exports = Object.assign(exports.default, exports);' : ''),
  generateBundle() {
    for (const [name, exported] of Object.entries(ENTRIES)) {
      const source = `import plugin from './${name}.cjs';\n\nexport const { ${exported} } = plugin;\nexport default nodeResolve;\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.js`, source });
    }
  }
};

/** Node scans all of a CommonJS file that an ES module imports, so the entries stay small and require the core. */
const manualChunks: GetManualChunk = (id, { getModuleInfo }) => {
  const core = new Set(getModuleInfo(path.resolve('src/index.ts'))?.importedIds);
  for (const module of core) getModuleInfo(module)?.importedIds.forEach((other) => core.add(other));
  if (core.has(id)) return 'core';
  return /src.diagnostics.(?!rules)/.test(id) ? 'diagnostics' : null;
};

export default {
  input: { index: 'src/index.ts', legacy: 'src/legacy.ts', ...LAZY_PARTS, ...RULES },
  plugins: [builtins, jsonc, typescript, entries],
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist',
    format: 'cjs',
    exports: 'named',
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name].cjs',
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    manualChunks
  }
} satisfies RollupOptions;
