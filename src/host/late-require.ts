// The commonjs plugin turns each `require()` of an external into an import, which loads as the bundle does: knex
// would ask for every database driver at once. A call that must wait its turn gets a stand-in that makes it then.
// https://github.com/rollup/plugins/tree/master/packages/commonjs#ignoretrycatch
import path from 'node:path';
import type { ResolveIdResult } from 'rollup';
import { toSlashes } from '../fs/paths.js';
import type { Settings } from '../options/settings.js';
import { isOptionalFor } from '../package/manifest.js';
import { findRequireCalls, type RequireCall } from '../package/require-calls.js';
import type { Parse } from '../package/syntax.js';
import type { ExternalOutcome, ResolveRequest, Unresolved } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, packageNameOf } from '../resolver/specifier.js';

/** The id looks like a file, because the commonjs plugin converts no virtual module. */
export const STAND_IN_ID: RegExp = /[\\/]__(?:not-installed|required)__[\\/](.+)\.cjs$/;
export const LOADER_ID: RegExp = /^\0node-resolve:require\/(.+)\.mjs$/;

function standIn(folder: string, specifier: string): ResolveIdResult {
  // Under `emit: 'absolute'` the specifier is a path.
  const name = path.isAbsolute(specifier) ? encodeURIComponent(specifier) : specifier.replaceAll('%', '%25');
  return { id: path.join(folder, `${name}.cjs`), moduleSideEffects: true };
}

/** Under `platform`, for a `require()` of an optional package that is not installed. */
export function standInForMissing(
  resolver: Resolver,
  { importer, isRequire }: ResolveRequest,
  { cause }: Unresolved
): ResolveIdResult {
  if (!resolver.settings.platform || !isRequire || importer === undefined) return undefined;
  if (cause.reason !== 'no-package' || isBuiltin(cause.specifier)) return undefined;
  const manifest = resolver.layout.packageOf(resolver.originOf(importer).directory);
  const name = packageNameOf(cause.specifier);
  if (manifest === null || !isOptionalFor(manifest, name) || resolver.findManifest(name, importer))
    return undefined;
  return standIn(path.join(manifest.directory.path, '__not-installed__'), cause.specifier);
}

/** For a `require()` of what `externals` leaves out. */
export function standInForExternal(
  resolver: Resolver,
  { importer, specifier }: ResolveRequest,
  { id, staysRequire }: ExternalOutcome,
  parse: Parse
): ResolveIdResult {
  const { layout } = resolver;
  const file = staysRequire && importer !== undefined ? layout.nodeOfId(importer) : undefined;
  if (file === undefined) return undefined;
  const mustWait = (call: RequireCall): boolean =>
    call.specifier === specifier && (call.isTried || (call.isLazy && staysRequire === 'if-lazy'));
  if (staysRequire !== 'always' && !findRequireCalls(layout.fs.readCode(file) ?? '', parse).some(mustWait))
    return undefined;
  return standIn(path.join((layout.project()?.directory ?? file.parent)?.path ?? '', '__required__'), id);
}

/** Where there is a `require`, as in CommonJS output or in a user's own bundle, that is the one to call. */
function loaderCode(specifier: string, platform: Settings['platform']): string {
  const name = JSON.stringify(specifier);
  // Without `platform`, a static import of a built-in would keep the library out of browsers.
  const [header, create] =
    platform === 'node'
      ? ["import { createRequire } from 'node:module';\n", 'createRequire']
      : ['', "process.getBuiltinModule('module').createRequire"];
  // To a bundler that reads this output, the `try` says that the package may be missing.
  return `${header}export default () => {
  try {
    if (typeof require === 'function' && require !== globalThis.require) return require(${name});
  } catch (error) {
    throw error;
  }
  return ${create}(import.meta.url)(${name});
};`;
}

export function loadLateRequire(id: string, platform: Settings['platform']): string | null {
  const loaded = LOADER_ID.exec(id)?.[1];
  if (loaded !== undefined) return loaderCode(decodeURIComponent(loaded), platform);
  const name = id[0] === '\0' ? undefined : STAND_IN_ID.exec(id)?.[1];
  if (name === undefined) return null;
  const specifier = decodeURIComponent(toSlashes(name));
  const message = JSON.stringify(`Cannot find module '${specifier}'`);
  const body =
    platform === 'browser'
      ? `throw Object.assign(new Error(${message}), { code: 'MODULE_NOT_FOUND' });`
      : `return require(${JSON.stringify(`\0node-resolve:require/${encodeURIComponent(specifier)}.mjs`)})();`;
  // A module that throws would run only once, and a second `require()` would get an empty object.
  return `Object.defineProperty(module, 'exports', {
  get() {
    ${body}
  }
});`;
}
