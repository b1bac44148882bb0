/**
 * What stands in for a built-in in a browser, as webpack 4 had it, with the subpaths that came later. `null` means
 * that browsers have a counterpart but no well-known package offers it. A built-in that is not here has none.
 */
export const POLYFILLS: ReadonlyMap<string, string | null> = new Map([
  ...['assert', 'buffer', 'events', 'punycode', 'string_decoder', 'url', 'util'].map(
    (name) => [name, name] as const
  ),
  ...['console', 'constants', 'crypto', 'https', 'path', 'stream', 'timers', 'tty', 'vm'].map(
    (name) => [name, `${name}-browserify`] as const
  ),
  ...['duplex', 'passthrough', 'readable', 'transform', 'writable'].map(
    (name) => [`_stream_${name}`, `readable-stream/lib/_stream_${name}.js`] as const
  ),
  ['assert/strict', null],
  ['domain', 'domain-browser'],
  ['http', 'stream-http'],
  ['os', 'os-browserify/browser.js'],
  ['path/posix', 'path-browserify'],
  ['path/win32', null],
  ['perf_hooks', null],
  ['process', 'process/browser.js'],
  ['querystring', 'querystring-es3'],
  ['stream/consumers', null],
  ['stream/promises', 'readable-stream/lib/stream/promises.js'],
  ['stream/web', 'web-streams-polyfill'],
  ['sys', 'util'],
  ['timers/promises', 'isomorphic-timers-promises'],
  ['util/types', 'util/support/types.js'],
  ['zlib', 'browserify-zlib']
]);

/** The polyfills that read the global `process` or `Buffer`, some of them as they load. */
export const NEEDS_GLOBALS: RegExp = /^(?:assert|crypto|https?|path|_?stream(?!\/web)|sys|util|zlib)/;
