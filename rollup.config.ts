import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { OutputOptions, Plugin, RollupOptions } from 'rollup';
import ts from 'typescript';

/** The parts that src/lazy.ts loads on demand. */
const LAZY_PARTS = {
  explain: 'src/explain/index.ts',
  tsconfig: 'src/tsconfig/index.ts',
  vite: 'src/plugin/vite/index.ts',
  watch: 'src/plugin/watch/index.ts'
};

/** `require()` gives the function itself, carrying the other exports. */
const CALLABLE_EXPORTS = 'module.exports = Object.assign(exports.default, exports);';

/** Strips types file by file. `npm run typecheck` does the checking. */
const typescript: Plugin = {
  name: 'typescript',
  resolveId(source, importer, options) {
    const isSource = source.startsWith('.') && source.endsWith('.js');
    return isSource ? this.resolve(source.replace(/js$/, 'ts'), importer, options) : null;
  },
  load(id) {
    const text = readFileSync(id, 'utf8');
    if (id.endsWith('package.json')) {
      return `export default ${JSON.stringify(JSON.parse(text), ['version'])};`;
    }
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      removeComments: true,
      useDefineForClassFields: false,
      verbatimModuleSyntax: true
    };
    return ts.transpileModule(text, { fileName: id, compilerOptions }).outputText;
  },
  // Indentation is much of the file, and Node scans all of it at start-up.
  renderChunk: (code) => code.replace(/^(?: {4})+/gm, (indent) => '\t'.repeat(indent.length / 4))
};

function bundle(input: string, ...output: OutputOptions[]): RollupOptions {
  return { input, output, plugins: [typescript], external: (id) => !id.startsWith('.') && !isAbsolute(id) };
}

// Each entry is one file: every further file would add to the start-up time.
const entries = ['index', 'legacy'].map((name) =>
  bundle(
    `src/${name}.ts`,
    { file: `dist/${name}.js`, format: 'es' },
    { file: `dist/${name}.cjs`, format: 'cjs', exports: 'named', footer: CALLABLE_EXPORTS }
  )
);
const lazyParts = Object.entries(LAZY_PARTS).map(([name, input]) =>
  bundle(input, { file: `dist/${name}.cjs`, format: 'cjs' })
);

export default [...entries, ...lazyParts];
