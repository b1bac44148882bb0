// Vite's resolver throws for a hidden subpath, an inactive condition or a broken entry, so no later hook sees the
// import. Only the words of the error tell which it was.
import path from 'node:path';
import type { Finding } from '../diagnostics/fixes/finding.js';
import { toSlashes } from '../fs/paths.js';
import type { Resolver } from '../resolver/resolver.js';
import type { Diagnostics } from '../diagnostics/load.js';
import { matchesSpecifier } from '../options/settings.js';
import type { ViteConfig } from './types.js';

const WORDINGS = [
  // Vite 6 and 7.
  /(?:Missing|No known conditions for) "(?<subpath>[^"]+)" specifier in "(?<name>[^"]+)" package/g,
  /Failed to resolve entry for package "(?<name>[^"]+)"/g,
  // Vite 8.
  /"(?<subpath>[^"]+)" is not exported under the conditions? .*? from package (?<folder>.+?) \(see exports/g,
  // Both dev servers.
  /Failed to resolve import "(?<written>[^"]+)" from/g
];

/** What Vite has tried to resolve. Its error names the import as it is written. */
function afterAliases(resolver: Resolver, { resolve, root }: ViteConfig, written: string): string {
  const alias = resolve.alias?.find(
    ({ find, customResolver }) =>
      (typeof find === 'string' || !customResolver) && matchesSpecifier(find, written)
  );
  const specifier = alias ? written.replace(alias.find, alias.replacement ?? '') : written;
  // To Vite, "/src/a.js" lies in its root.
  const { fs } = resolver.layout;
  const top = /^\/[^/]+/.exec(specifier)?.[0];
  const isInRoot =
    top && !specifier.startsWith(`${root}/`) && fs.kindOf(fs.nodeAt(path.join(root, top))) !== 'missing';
  return isInRoot ? path.join(root, specifier) : specifier;
}

/** `importersOf` gives the files that may have made an import. */
export function findResolveErrors(
  { findFailure }: Diagnostics,
  resolver: Resolver,
  config: ViteConfig,
  message: string,
  importersOf: (specifier: string) => string[]
): Finding[] {
  const { layout } = resolver;
  const findings = new Map<string, Finding>();
  for (const { groups = {} } of WORDINGS.flatMap((wording) => [...message.matchAll(wording)])) {
    const { subpath = '.', folder } = groups;
    const manifest = folder === undefined ? undefined : layout.fs.nodeAt(folder).child('package.json');
    const name =
      (groups.written && afterAliases(resolver, config, groups.written)) ??
      groups.name ??
      (manifest && layout.namedPackageOf(manifest)?.name);
    if (name === undefined) continue;
    // For "a/look.scss" in Sass, Vite reports the partial "a/_look.scss" that it tried next.
    const specifier =
      subpath[0] === '#' ? subpath : name + subpath.slice(1).replace(/\/_([^/]*\.s?[ac]ss)$/, '/$1');
    const dependent = /^(.*)\/node_modules\//.exec(toSlashes(folder ?? ''))?.[1];
    const guesses = groups.written ? [] : [undefined, dependent && path.join(dependent, 'package.json')];
    for (const importer of [...importersOf(specifier), ...guesses]) {
      const request = { specifier, importer, isRequire: false, isEntry: false };
      const outcome = resolver.resolve(request);
      // An importer that cannot even see the package is the wrong guess.
      if (
        outcome.kind !== 'unresolved' ||
        (outcome.cause.reason === 'no-package' && importer === undefined && dependent)
      )
        continue;
      findings.set(specifier, findFailure(resolver, request, outcome));
      break;
    }
  }
  return [...findings.values()];
}
