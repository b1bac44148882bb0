// Node's built-ins, in a build whose `preferBuiltins` turns them down.
import type { ResolveRequest } from '../../resolver/outcome.js';
import { withoutNodePrefix } from '../../resolver/specifier.js';
import { type Fix, type Diagnosis, option } from '../fix.js';
import { list, type Log, log, quote } from '../text.js';
import type { Verifier } from '../verifier.js';

/** The usual polyfills whose names follow no pattern. */
const POLYFILLS: Readonly<Record<string, string>> = {
  http: 'stream-http',
  zlib: 'browserify-zlib',
  querystring: 'querystring-es3',
  stream: 'readable-stream'
};
const EMPTY_NOTE =
  'In `fallback`, `false` bundles an empty module. If the code needs the real thing, name a polyfill there.';

/** An installed package that can stand in for a built-in, else `false`. */
function standInFor(verifier: Verifier, specifier: string): string | false {
  const name = withoutNodePrefix(specifier);
  const candidates = [
    name,
    `${name}-browserify`,
    ...(Object.hasOwn(POLYFILLS, name) ? [POLYFILLS[name] as string] : [])
  ];
  return (
    candidates.find((candidate) => verifier.resolver.findManifest(candidate, undefined) !== null) ?? false
  );
}

function fixesFor(
  verifier: Verifier,
  requests: readonly ResolveRequest[],
  specifiers: readonly string[]
): Omit<Diagnosis, 'cause'> {
  const targets = Object.fromEntries(
    specifiers.map((specifier) => [withoutNodePrefix(specifier), standInFor(verifier, specifier)])
  );
  const isCovered = !Object.values(targets).includes(false);
  const fallback = option('fallback', targets);
  // No browser can load a built-in that is left external.
  const native = verifier.settings.browser ? [] : [option('preferBuiltins', true)];
  const offers = isCovered ? [fallback, ...native] : [...native, fallback];
  const fixes = requests.reduce((left: Fix[], request) => verifier.verified(request, left), offers);
  return { notes: isCovered || !fixes.includes(fallback) ? [] : [EMPTY_NOTE], fixes };
}

export function diagnoseBuiltin(verifier: Verifier, request: ResolveRequest, specifier: string): Diagnosis {
  const name = withoutNodePrefix(specifier);
  const isPassedOver = name !== specifier && standInFor(verifier, specifier) === name;
  const cause = isPassedOver
    ? `the "node:" prefix always means the built-in, never the installed ${quote(name)}, and \`preferBuiltins\` turns the built-in down`
    : `${quote(specifier)} is a Node built-in, but \`preferBuiltins\` turns it down and no package replaces it`;
  return { cause, ...fixesFor(verifier, [request], [specifier]) };
}

/** One diagnosis for all, with the packages that import each. */
export function diagnoseBuiltins(verifier: Verifier, requests: readonly ResolveRequest[]): Diagnosis {
  const importers = new Map<string, Set<string>>();
  for (const { specifier, importer } of requests) {
    const manifest =
      importer === undefined
        ? null
        : verifier.layout.packageOf(verifier.resolver.originOf(importer).directory);
    const name =
      manifest && verifier.isInstalled(manifest)
        ? quote(verifier.nameOf(manifest))
        : (importer ?? 'a virtual module');
    importers.set(specifier, (importers.get(specifier) ?? new Set<string>()).add(name));
  }
  const specifiers = [...importers.keys()].sort();
  const { notes = [], fixes } = fixesFor(verifier, requests, specifiers);
  const lines = specifiers.map(
    (specifier) => `${quote(specifier)}, imported by ${list([...(importers.get(specifier) ?? [])].sort())}`
  );
  const hasPrefix = specifiers.some(
    (specifier) =>
      specifier.startsWith('node:') && standInFor(verifier, specifier) === withoutNodePrefix(specifier)
  );
  return {
    cause: `${specifiers.length} Node built-ins are imported, but \`preferBuiltins\` turns them down and no package replaces them`,
    notes: [
      ...lines,
      ...(hasPrefix ? ['The "node:" prefix always means the built-in, never an installed package.'] : []),
      ...notes
    ],
    fixes
  };
}

export function describeShadowedPackage(id: string, file: string): Log {
  return log(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}.`,
    'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}
