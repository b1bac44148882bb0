// The `externals` option: which packages it leaves out, and how it writes their imports.
import path from 'node:path';
import { toSlashes } from '../../fs/paths.js';
import type { Pattern } from '../../options/controls.js';
import { lists } from '../../package/manifest.js';
import { loadPackage, nearestManifest, placesOf } from '../algorithm/load-package.js';
import type { Lookup } from '../context.js';
import { external, type Found, type Node, type Result } from '../outcome.js';
import { isBuiltin, packageNameOf } from '../specifier.js';

const NODE_MAIN_FIELDS = ['main'];

/** Whether `externals` covers a bare specifier. A package's imports of itself are never external. */
export function isDeclaredExternal(lookup: Lookup, specifier: string): boolean {
  const { layout, settings } = lookup;
  const { externals } = settings;
  if (externals === undefined || lookup.isEntry || specifier[0] === '#') return false;
  const name = packageNameOf(specifier);
  const matches = (pattern: Pattern): boolean =>
    typeof pattern === 'string'
      ? pattern === name || pattern === specifier
      : name.search(pattern) >= 0 || specifier.search(pattern) >= 0;
  const root = layout.scopeOf(layout.canonicalAt(settings.rootDir));
  if (externals.exclude.some(matches) || (root?.json.name === name && root.json.exports)) return false;
  return (
    externals.include.some(matches) ||
    (root !== null && externals.from.some((field) => lists(root, field, name)))
  );
}

/** The path of a file inside the package in `root`, as a specifier. */
function spell({ layout }: Lookup, name: string, root: Node, file: Node): string {
  return `${name}/${toSlashes(path.relative(layout.canonical(root).path, layout.inCanonicalFolder(file).path))}`;
}

/** Node's ES loader adds no extension and opens no folder, so the import must. */
function complete(lookup: Lookup, specifier: string): string {
  const name = packageNameOf(specifier);
  const base = lookup.layout.canonicalAt(lookup.settings.rootDir);
  const manifest = specifier === name ? null : nearestManifest(lookup, placesOf(lookup, name, base).roots);
  if (manifest === null || manifest.json.exports) return specifier;
  lookup.mainFields = NODE_MAIN_FIELDS;
  const result = loadPackage(lookup, specifier, name, base, false);
  lookup.mainFields = undefined;
  const completed =
    result.kind === 'found' && result.node.kind === 'file'
      ? spell(lookup, name, manifest.directory, result.node)
      : specifier;
  return completed.includes('/../') ? specifier : completed;
}

/** `find` gives the file that would be bundled. A package that is not installed is left as it is written. */
export function leaveExternal(lookup: Lookup, specifier: string, find: () => Result): Result {
  const { jail, settings } = lookup;
  const emit =
    isBuiltin(specifier) && settings.preferBuiltin(specifier) ? undefined : settings.externals?.emit;
  lookup.trace?.push({ step: 'externals', name: packageNameOf(specifier) });
  // Nothing of it is bundled, so the jail has no say.
  lookup.jail = undefined;
  const file = emit === 'absolute' ? find() : undefined;
  const id = emit === 'complete' && !isBuiltin(specifier) ? complete(lookup, specifier) : specifier;
  lookup.jail = jail;
  if (file?.kind !== 'found') return external(id, 'externals');
  return { ...external(lookup.layout.canonical(file.node).path, 'externals'), isPath: true };
}

/** The bare specifier of an installed file that a path or an alias has led to from outside its package. */
export function specifierOfInstalled(
  lookup: Lookup,
  { asked, node }: Found,
  written: Node = asked
): string | undefined {
  const { layout, origin } = lookup;
  let root: Node | undefined = written;
  while (root !== undefined && (root.name.startsWith('@') || layout.installedNameOf(root) === undefined))
    root = root.parent;
  if (root === undefined || (origin.hasImporter && layout.isWithin(origin.directory, root.path)))
    return undefined;
  const name = layout.installedNameOf(root) as string;
  const asWritten = name + toSlashes(written.path.slice(root.path.length));
  // `exports` may offer the file only as the package's entry.
  const entry =
    asWritten !== name && layout.manifestAt(root)?.json.exports
      ? loadPackage(lookup, name, name, root, false)
      : undefined;
  return entry?.kind === 'found' && layout.canonical(entry.node) === layout.canonical(node)
    ? name
    : asWritten;
}
