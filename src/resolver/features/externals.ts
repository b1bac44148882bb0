// The `externals` option: which packages it leaves out, and how it writes their imports.
import path from 'node:path';
import { toSlashes } from '../../fs/paths.js';
import type { Pattern } from '../../options/controls.js';
import { lists } from '../../package/manifest.js';
import { findPackage, loadPackage } from '../algorithm/load-package.js';
import type { Context } from '../context.js';
import { external, type FoundFile, type Node, type StepOutcome } from '../outcome.js';
import { isBuiltin, packageNameOf } from '../specifier.js';

const NODE_MAIN_FIELDS = ['main'];

/** Whether `externals` covers a bare specifier. A package's imports of itself are never external. */
export function isDeclaredExternal(context: Context, specifier: string): boolean {
  const { layout, settings } = context;
  const { externals } = settings;
  if (externals === undefined || context.isEntry || specifier[0] === '#') return false;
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
function spell({ layout }: Context, name: string, root: Node, file: Node): string {
  return `${name}/${toSlashes(path.relative(layout.canonical(root).path, layout.inCanonicalFolder(file).path))}`;
}

/** Node's ES loader adds no extension and opens no folder, so the import must. */
function complete(context: Context, specifier: string): string {
  const name = packageNameOf(specifier);
  const base = context.layout.canonicalAt(context.settings.rootDir);
  const manifest = specifier === name ? null : findPackage(context, name, base);
  if (manifest === null || manifest.json.exports) return specifier;
  const result = loadPackage({ ...context, mainFields: NODE_MAIN_FIELDS }, specifier, name, base, false);
  const completed =
    result.kind === 'found' && result.node.kind === 'file'
      ? spell(context, name, manifest.directory, result.node)
      : specifier;
  return completed.includes('/../') ? specifier : completed;
}

/** `find` gives the file that would be bundled. A package that is not installed is left as it is written. */
export function leaveExternal(
  context: Context,
  specifier: string,
  find: (context: Context) => StepOutcome
): StepOutcome {
  const { settings } = context;
  const emit =
    isBuiltin(specifier) && settings.preferBuiltin(specifier) ? undefined : settings.externals?.emit;
  context.trace?.push({ step: 'externals', name: packageNameOf(specifier) });
  // Nothing of it is bundled, so the jail has no say.
  const free = { ...context, jail: undefined };
  const file = emit === 'absolute' ? find(free) : undefined;
  const id = emit === 'complete' && !isBuiltin(specifier) ? complete(free, specifier) : specifier;
  if (file?.kind !== 'found') return external(id, 'externals');
  return { ...external(context.layout.canonical(file.node).path, 'externals'), isPath: true };
}

/** The bare specifier of an installed file that a path or an alias has led to from outside its package. */
export function specifierOfInstalled(
  context: Context,
  { asked, node }: FoundFile,
  written: Node = asked
): string | undefined {
  const { layout, origin } = context;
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
      ? loadPackage(context, name, name, root, false)
      : undefined;
  return entry?.kind === 'found' && layout.canonical(entry.node) === layout.canonical(node)
    ? name
    : asWritten;
}
