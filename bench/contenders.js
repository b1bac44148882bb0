// Each contender loads its module only when it is called, so that loading is part of its time.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { barePlugin, EMPTY, plainPlugin, tunedPlugin } from './thin-plugins.js';

const require = createRequire(import.meta.url);

const SHARED = { extensions: ['.mjs', '.js', '.json', '.node'], mainFields: ['browser', 'module', 'main'] };
const conditionsFor = (kind) => ['default', 'module', kind, 'production', 'browser'];
const OURS = path.join(import.meta.dirname, '../dist/index.cjs');

const folderOf = (importer) =>
  importer && !importer.includes('\0') ? path.dirname(importer) : process.cwd();

/** As upstream has it, a built-in wins over a package of its name, but not over a browser map. */
const fileAnswer = (specifier, id) =>
  isBuiltin(specifier) && id.includes(`node_modules${path.sep}${specifier}${path.sep}`)
    ? false
    : { id, moduleSideEffects: null };

function oxc(thinPlugin, extra) {
  const { ResolverFactory } = require('oxc-resolver');
  const optionsFor = (kind) => ({
    ...SHARED,
    ...extra,
    aliasFields: [['browser']],
    conditionNames: conditionsFor(kind)
  });
  const forImport = new ResolverFactory(optionsFor('import'));
  const forRequire = forImport.cloneWithOptions(optionsFor('require'));
  return thinPlugin((specifier, importer, isRequire) => {
    const resolver = isRequire ? forRequire : forImport;
    // Only the call that takes a file looks for that file's tsconfig.
    const { path: id, error } =
      extra && importer
        ? resolver.resolveFileSync(importer, specifier)
        : resolver.sync(folderOf(importer), specifier);
    if (id) return fileAnswer(specifier, id);
    if (error.startsWith('Path is ignored')) return { id: EMPTY, moduleSideEffects: null };
    return isBuiltin(specifier) ? false : null;
  });
}

function enhanced() {
  const { CachedInputFileSystem, ResolverFactory } = require('enhanced-resolve');
  const shared = { ...SHARED, aliasFields: ['browser'], useSyncFileSystemCalls: true };
  const fileSystem = new CachedInputFileSystem(fs, 60_000);
  const [forImport, forRequire] = ['import', 'require'].map((kind) =>
    ResolverFactory.createResolver({ ...shared, fileSystem, conditionNames: conditionsFor(kind) })
  );
  return tunedPlugin((specifier, importer, isRequire) => {
    try {
      const id = (isRequire ? forRequire : forImport).resolveSync({}, folderOf(importer), specifier);
      return fileAnswer(specifier, id || EMPTY);
    } catch {
      return isBuiltin(specifier) ? false : null;
    }
  });
}

function table(thinPlugin, imports) {
  const answers = new Map();
  for (const { specifier, importer, isRequire, answer } of imports) {
    if (!answers.has(importer)) answers.set(importer, [new Map(), new Map()]);
    answers.get(importer)[Number(isRequire)].set(specifier, answer);
  }
  return thinPlugin(
    (specifier, importer, isRequire) => answers.get(importer)?.[Number(isRequire)].get(specifier) ?? null
  );
}

export const CONTENDERS = {
  ours: () => require(OURS).nodeResolve({ browser: true }),
  /** The built checkout in the folder BASELINE, for paired runs against another commit. */
  baseline: () =>
    require(path.resolve(process.env.BASELINE, 'dist/index.cjs')).nodeResolve({ browser: true }),
  oxc: () => oxc(plainPlugin),
  'oxc tuned': () => oxc(tunedPlugin),
  oursWithTsconfig: () => require(OURS).nodeResolve({ browser: true, tsconfig: true }),
  oxcWithTsconfig: () =>
    oxc(plainPlugin, { tsconfig: 'auto', extensions: ['.ts', '.tsx', ...SHARED.extensions] }),
  upstream: () => require('upstream').nodeResolve({ browser: true }),
  enhanced,
  'unplugin-oxc': () =>
    require('unplugin-oxc/rollup')({
      transform: false,
      resolveNodeModules: true,
      resolve: { ...SHARED, aliasFields: [['browser']], conditionNames: conditionsFor('import') }
    }),
  table: (imports) => table(tunedPlugin, imports),
  'bare table': (imports) => table(barePlugin, imports)
};
