import { isInside } from '../../fs/paths.js';
import { type Manifest, sideEffectsOf } from '../../package/manifest.js';
import type { Layout } from '../cache/layout.js';
import type { Lookup } from '../context.js';
import { type FileOutcome, type Found, type Node, unresolved, type Unresolved } from '../outcome.js';
import { isPath, packageNameOf } from '../specifier.js';

export function isInJail({ jail, layout }: Lookup, node: Node): boolean {
  return jail === undefined || layout.isWithin(node, jail);
}

/** Whether any part of a directory is inside the jail. */
export function touchesJail(lookup: Lookup, directory: Node): boolean {
  const { jail, layout } = lookup;
  if (jail === undefined || isInJail(lookup, directory)) return true;
  return isInside(layout.canonicalAt(jail).path, layout.canonical(directory).path);
}

/** Where the search for a specifier starts: at `rootDir` if `dedupe` names it. */
export function baseOf(lookup: Lookup, specifier: string, directory: Node): Node {
  const { dedupe, rootDir } = lookup.settings;
  if (dedupe === undefined || !dedupe(specifier, isPath(specifier) ? undefined : packageNameOf(specifier))) {
    return directory;
  }
  lookup.trace?.push({ step: 'dedupe', path: rootDir });
  return lookup.layout.canonicalAt(rootDir);
}

export function sideEffectsFor(layout: Layout, owner: Manifest | null, file: Node): boolean | null {
  const { settings } = layout;
  if (owner === null) return null;
  if (settings.ignoreSideEffectsForRoot && owner.directory === layout.canonicalAt(settings.rootDir))
    return null;
  return sideEffectsOf(owner, file);
}

/** Puts a found file to `jail` and `modulesOnly`, and makes it an answer. */
export function admit(lookup: Lookup, found: Found, suffix: string): FileOutcome | Unresolved {
  const file = lookup.layout.canonical(found.node);
  if (!isInJail(lookup, file)) return unresolved('OUTSIDE_JAIL', { reason: 'jail', file });
  if (lookup.settings.modulesOnly && !lookup.layout.isModule(file)) {
    return unresolved('NOT_AN_ES_MODULE', { reason: 'not-a-module', file });
  }
  return {
    kind: 'file',
    path: file.path,
    suffix,
    sideEffects: sideEffectsFor(lookup.layout, found.owner, file),
    found
  };
}

/** Does the same for the path that a failure promises. */
export function admitPromise(lookup: Lookup, failure: Unresolved, suffix: string): Unresolved {
  if (failure.promised === undefined) return failure;
  const { id, file, owner } = failure.promised;
  const promised = { id: id + suffix, file, owner, sideEffects: sideEffectsFor(lookup.layout, owner, file) };
  return { ...failure, promised: isInJail(lookup, file) ? promised : undefined };
}
