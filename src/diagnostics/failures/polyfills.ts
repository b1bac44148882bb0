import { packageNameOf } from '../../resolver/specifier.js';
import { all, type Fix, option } from '../fixes/fix.js';
import { list, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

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
const NEEDS_GLOBALS = /^(?:assert|crypto|https?|path|_?stream(?!\/web)|sys|util|zlib)/;

/** The built-ins that a polyfill imports without depending on a package for them. */
const COMPANIONS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(?:stream|_stream_\w+|domain)$/, ['events']],
  [/^crypto$/, ['events', 'stream', 'vm']],
  [/^https?$/, ['events', 'http', 'url']],
  [/^zlib$/, ['assert', 'events', 'stream', 'util']]
];

/** Whether the package is installed in a version that lacks the file, as readable-stream 3 lacks its promises. */
function isOutdated(verifier: Verifier, name: string): boolean {
  const target = POLYFILLS.get(name);
  if (!target || verifier.resolver.findManifest(packageNameOf(target), undefined) === null) return false;
  const request = { specifier: name, importer: undefined, isRequire: false, isEntry: false };
  const fix = all(option('preferBuiltins', false), option('fallback', { [name]: target }));
  return verifier.verified(request, [fix]).length === 0;
}

/** The steps that give a page `process` and `Buffer`. */
function stepForGlobals(verifier: Verifier): Fix {
  const { circumstances, resolver } = verifier;
  // The inject plugin's peer range ends at Rollup 4, so npm refuses it beside a later one.
  const canInject =
    verifier.lacksPlugin('inject') &&
    ((circumstances.host?.rollupMajor ?? 0) < 5 || resolver.findManifest('@rollup/plugin-inject', undefined));
  return canInject ? { kind: 'add-plugin', name: 'inject' } : { kind: 'set-globals' };
}

/** The polyfills with all that they need to run, and the empty module for what has no counterpart. */
export function fixByPolyfills(
  verifier: Verifier,
  names: readonly string[],
  needsGlobals: boolean = false
): Fix | undefined {
  const { resolver, settings } = verifier;
  const wanted = names.filter((name) => POLYFILLS.get(name) !== null && !isOutdated(verifier, name));
  const companions = COMPANIONS.flatMap(([pattern, others]) =>
    wanted.some((name) => pattern.test(name)) ? others : []
  ).filter((name) => settings.options.fallback?.[name] === undefined);
  const covered = [...new Set([...wanted, ...companions])].sort();
  if (covered.length === 0 && !needsGlobals) return undefined;
  const lacksGlobals =
    needsGlobals || (covered.some((name) => NEEDS_GLOBALS.test(name)) && verifier.lacksPlugin('inject'));
  const polyfills = covered.flatMap((name) => POLYFILLS.get(name) ?? []);
  const packages = new Set([...polyfills.map(packageNameOf), ...(lacksGlobals ? ['buffer', 'process'] : [])]);
  const missing = [...packages].filter((name) => resolver.findManifest(name, undefined) === null);
  return all(
    missing.length > 0 && { kind: 'install', names: missing.sort() },
    covered.length > 0 &&
      option('fallback', Object.fromEntries(covered.map((name) => [name, POLYFILLS.get(name) ?? false]))),
    packages.size > 0 && verifier.lacksPlugin('commonjs') && { kind: 'add-plugin', name: 'commonjs' },
    lacksGlobals && stepForGlobals(verifier)
  );
}

/** About the built-ins for which there is no polyfill to offer. */
export function notesOnPolyfills(verifier: Verifier, names: readonly string[]): string[] {
  const empty = names.filter((name) => !POLYFILLS.has(name));
  const own = names.filter((name) => POLYFILLS.get(name) === null);
  const outdated = names.filter((name) => isOutdated(verifier, name));
  return [
    empty.length > 0 &&
      `Browsers have nothing like ${list(empty.map(quote))}. In \`fallback\`, \`false\` bundles an empty module, which will do only if the code does not use it there.`,
    own.length > 0 &&
      `No well-known package stands in for ${list(own.map(quote))}. Name a module of your own in \`fallback\`.`,
    outdated.length > 0 &&
      `For ${list(outdated.map(quote))}, \`fallback\` needs ${list(outdated.map((name) => quote(POLYFILLS.get(name))))}, which the installed version lacks. Install the newest one.`
  ].filter((note) => note !== false);
}
