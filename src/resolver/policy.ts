import { isInside } from '../fs/paths.js';
import { type Manifest, sideEffectsOf } from '../package/manifest.js';
import type { Layout } from './layout.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { type FileOutcome, type FoundFile, unresolved, type Unresolved } from './outcome.js';
import { isPath, packageNameOf } from './specifier.js';

export function isInJail({ jail, layout }: Context, node: PathNode): boolean {
  return jail === undefined || layout.isWithin(node, jail);
}

/** Whether any part of a directory is inside the jail. */
export function touchesJail(context: Context, directory: PathNode): boolean {
  const { jail, layout } = context;
  if (jail === undefined || isInJail(context, directory)) return true;
  return isInside(layout.canonicalAt(jail).path, layout.canonical(directory).path);
}

/** Where the search for a specifier starts: at `rootDir` if `dedupe` names it. */
export function baseOf(context: Context, specifier: string, directory: PathNode): PathNode {
  const { dedupe, rootDir } = context.settings;
  if (dedupe === undefined || !dedupe(specifier, isPath(specifier) ? undefined : packageNameOf(specifier))) {
    return directory;
  }
  context.trace?.push({ step: 'dedupe', path: rootDir });
  return context.layout.canonicalAt(rootDir);
}

export function sideEffectsFor(layout: Layout, owner: Manifest | null, file: PathNode): boolean | null {
  const { settings } = layout;
  if (owner === null) return null;
  if (settings.ignoreSideEffectsForRoot && owner.directory === layout.canonicalAt(settings.rootDir))
    return null;
  return sideEffectsOf(owner, file);
}

/** Puts a found file to `jail` and `modulesOnly`, and makes it an answer. */
export function admit(context: Context, found: FoundFile, suffix: string): FileOutcome | Unresolved {
  const file = context.layout.canonical(found.node);
  if (!isInJail(context, file)) return unresolved('OUTSIDE_JAIL', { reason: 'jail', file });
  if (context.settings.modulesOnly && !context.layout.isModule(file)) {
    return unresolved('NOT_AN_ES_MODULE', { reason: 'not-a-module', file });
  }
  return {
    kind: 'file',
    path: file.path,
    suffix,
    sideEffects: sideEffectsFor(context.layout, found.owner, file),
    found
  };
}

/** Does the same for the path that a failure promises. */
export function admitAbsentTarget(context: Context, failure: Unresolved, suffix: string): Unresolved {
  if (failure.absentTarget === undefined) return failure;
  const { id, file, owner } = failure.absentTarget;
  const absentTarget = {
    id: id + suffix,
    file,
    owner,
    sideEffects: sideEffectsFor(context.layout, owner, file)
  };
  return { ...failure, absentTarget: isInJail(context, file) ? absentTarget : undefined };
}
