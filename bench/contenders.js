// Each contender loads its module only when it is called, so that loading is part of its time.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

const EMPTY = '\0node-resolve:empty.js';
const SHARED = { extensions: ['.mjs', '.js', '.json', '.node'], mainFields: ['browser', 'module', 'main'] };
const conditionsFor = (kind) => ['default', 'module', kind, 'production', 'browser'];
const OURS = path.join(import.meta.dirname, '../dist/index.cjs');

/** The least that a plugin can do and still keep the second pass. */
function thinPlugin(find) {
  return {
    name: 'node-resolve',
    version: '16.1.0',
    load: (id) => (id === EMPTY ? 'export default {};' : null),
    resolveId: {
      order: 'post',
      async handler(importee, importer, options) {
        const own = options.custom?.['node-resolve'];
        if (own?.resolved) return own.resolved;
        if (importee.includes('\0')) return importee === EMPTY ? EMPTY : null;
        const resolved = find(importee, importer, Boolean(own?.isRequire));
        if (!resolved) return resolved;
        const custom = { ...options.custom, 'node-resolve': { ...own, resolved, importee } };
        const second = await this.resolve(resolved.id, importer, { ...options, skipSelf: false, custom });
        if (second?.external) return false;
        return second && second.id !== resolved.id ? second : { ...resolved, meta: second?.meta };
      }
    }
  };
}

const folderOf = (importer) =>
  importer && !importer.includes('\0') ? path.dirname(importer) : process.cwd();

function oxc(extra) {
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
    if (id) return { id, moduleSideEffects: null };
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
  return thinPlugin((specifier, importer, isRequire) => {
    try {
      const id = (isRequire ? forRequire : forImport).resolveSync({}, folderOf(importer), specifier);
      return { id: id || EMPTY, moduleSideEffects: null };
    } catch {
      return isBuiltin(specifier) ? false : null;
    }
  });
}

function table(imports) {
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
  oxc: () => oxc(),
  oursWithTsconfig: () => require(OURS).nodeResolve({ browser: true, tsconfig: true }),
  oxcWithTsconfig: () => oxc({ tsconfig: 'auto', extensions: ['.ts', '.tsx', ...SHARED.extensions] }),
  upstream: () => require('upstream').nodeResolve({ browser: true }),
  enhanced,
  table
};
