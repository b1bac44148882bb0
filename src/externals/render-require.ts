// Writes each kept `require()` as the output format allows.
import type { SourceMapInput } from 'rollup';
import { KEPT_CALL, KEPT_CALLS, notFoundError, type Output, outputNameOf } from '../host/kept-require.js';
import { loadMagicString } from '../libraries/load.js';
import type { Settings } from '../options/settings.js';

const DECLARES_REQUIRE = /\b(?:var|let|const|function|as)\s+require\b/;

export function renderKeptCalls(
  code: string,
  { format, globals, paths, sourcemap }: Output & { sourcemap: unknown },
  platform: Settings['platform']
): { code: string; map: SourceMapInput } | null {
  if (!code.includes(KEPT_CALL)) return null;
  const text = new (loadMagicString())(code);
  // Without `platform`, a static import of a built-in would keep the library out of browsers.
  let create = "process.getBuiltinModule('module').createRequire";
  if (format === 'es' && platform === 'node') {
    for (create = 'createRequire'; code.includes(create);) create = `_${create}`;
    text.append(`\nimport { createRequire as ${create} } from 'node:module';\n`);
  }
  const hasOwnRequire = DECLARES_REQUIRE.test(code);

  function callOf(id: string): string {
    const [name, failure] = [
      JSON.stringify(outputNameOf(paths, id) ?? id),
      `(() => { throw ${notFoundError(id)}; })()`
    ];
    if (platform === 'browser') return failure;
    if (format === 'cjs') return `require(${name})`;
    if (format === 'es') {
      const made = `${create}(import.meta.url)(${name})`;
      // A bundler that takes this output in can follow only a `require`, and gives it one that is no global.
      return hasOwnRequire
        ? made
        : `typeof require === 'function' && require !== globalThis.require ? require(${name}) : ${made}`;
    }
    const global = format === 'iife' || format === 'umd' ? outputNameOf(globals, id) : undefined;
    const read =
      global === undefined
        ? failure
        : `globalThis${global
            .split('.')
            .map((key) => `?.[${JSON.stringify(key)}]`)
            .join('')} ?? ${failure}`;
    return format === 'iife' && global
      ? read
      : `typeof require === 'function' && typeof module === 'object' ? require(${name}) : ${read}`;
  }

  for (const { 0: call, 1: id = '', index } of code.matchAll(KEPT_CALLS)) {
    const made = callOf(decodeURIComponent(id));
    text.overwrite(index, index + call.length, made.startsWith('require(') ? made : `(${made})`);
  }
  return { code: text.toString(), map: sourcemap ? text.generateMap({ hires: 'boundary' }) : null };
}
