// Defines the names of kept `require()` calls, as the output format allows. Rollup renames a chunk's variables only
// for the globals that it has seen, so these definitions reach every other one through `globalThis`.
import type { NormalizedOutputOptions } from 'rollup';
import { type KeptCall, keptCallsIn, outputNameOf, throwNotFound } from '../host/kept-require.js';
import type { Settings } from '../options/settings.js';
import { isRelative } from '../resolver/specifier.js';

const DECLARES_REQUIRE = /\b(?:var|let|const|function)\s+require(?![\w$])/;
const CREATE_REQUIRE = '__createRequire$';

export interface ChunkCode {
  readonly modules: readonly string[];
  /** The names that it imports. */
  readonly imports: readonly string[];
}

/** Gives the chunk's intro, which is empty if it has no kept call. */
export function defineKeptCalls(
  { modules, imports }: ChunkCode,
  { format, globals, paths }: NormalizedOutputOptions,
  platform: Settings['platform'],
  rollupMajor: number
): string {
  const calls = new Map(modules.flatMap(keptCallsIn).map((call) => [call.name, call]));
  if (calls.size === 0) return '';
  const hasOwnRequire = imports.includes('require') || modules.some((code) => DECLARES_REQUIRE.test(code));
  // Without `platform`, a static import of a built-in would keep the library out of browsers.
  const importsCreate = format === 'es' && platform === 'node';
  const create = importsCreate
    ? CREATE_REQUIRE
    : "globalThis.process.getBuiltinModule('module').createRequire";

  function bodyOf({ id, isInTry }: KeptCall): string {
    // A relative path is kept only if its file is missing. From the bundle, it could find another.
    if (platform === 'browser' || isRelative(id)) return throwNotFound(id);
    const name = JSON.stringify(outputNameOf(paths, id, rollupMajor) ?? id);
    // A bundler that takes this output in lets a package be missing only inside a `try`.
    const call = isInTry
      ? `try { return require(${name}); } catch (error) { throw error; }`
      : `return require(${name});`;
    const callIf = (condition: string): string =>
      hasOwnRequire ? '' : `if (typeof require === 'function' && ${condition}) ${call} `;
    if (format === 'cjs') return call;
    // Such a bundler can follow only a `require`, and gives the code one that is no global.
    if (format === 'es')
      return `${callIf('require !== globalThis.require')}return ${create}(import.meta.url)(${name});`;
    const global = format === 'iife' || format === 'umd' ? outputNameOf(globals, id, rollupMajor) : undefined;
    const keys = global?.split('.').map((key) => `?.[${JSON.stringify(key)}]`);
    const read = keys ? `const value = globalThis${keys.join('')}; if (value != null) return value; ` : '';
    return `${format === 'iife' && keys ? '' : callIf("typeof module === 'object'")}${read}${throwNotFound(id)}`;
  }

  const definitions = [...calls.values()].map((call) => `function ${call.name}() { ${bodyOf(call)} }`);
  const head = importsCreate ? [`import { createRequire as ${CREATE_REQUIRE} } from 'node:module';`] : [];
  return [...head, ...definitions].join('\n');
}
