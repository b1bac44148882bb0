// Most imports are relative and name a file that no map or option has a say about. This answers those in
// one step. It gives undefined for all else, and the whole algorithm, which would answer the same, takes over.
import { MAX_PATH_LENGTH } from '../fs/paths.js';
import { mayMatch } from '../package/browser-map.js';
import type { Layout } from './layout.js';
import { extensionsAt } from './load-file.js';
import type { Origin } from './lookup.js';
import { type FileOutcome, found } from './outcome.js';
import { sideEffectsFor } from './policy.js';

/** No query, fragment, escape or backslash, and a name at the end. */
const PLAIN_PATH = /^\.\.?\/[^?#%\\]*[^?#%\\/.]$/;

/** Whether the options and the importer's tsconfig leave its relative imports alone. */
export function hasPlainPaths({ settings }: Layout, governance: Origin['governance']): boolean {
  if (settings.jail !== undefined || settings.modulesOnly || settings.externals !== undefined) return false;
  return (
    governance === undefined ||
    (governance.moduleSuffixes.length === 0 &&
      governance.projects.every(({ rootDirs }) => rootDirs.length === 0))
  );
}

export function loadPlainFile(layout: Layout, origin: Origin, specifier: string): FileOutcome | undefined {
  const { fs, settings } = layout;
  if (
    specifier.length > MAX_PATH_LENGTH ||
    !PLAIN_PATH.test(specifier) ||
    settings.dedupe?.(specifier, undefined)
  )
    return undefined;
  if (origin.packageMap !== undefined && mayMatch(origin.packageMap, specifier)) return undefined;

  const asked = fs.join(origin.directory, specifier);
  const folder = asked.parent ?? asked;
  let node = asked;
  if (fs.kindOf(asked) !== 'file') {
    const extensions = extensionsAt(settings, origin, asked);
    let index = 0;
    do {
      if (index === extensions.length) return undefined;
      node = folder.child(asked.name + (extensions[index++] as string));
    } while (fs.kindOf(node) !== 'file');
  }

  const owner = folder.scope ?? layout.scopeOf(folder);
  const map = settings.hasBrowserMaps ? layout.packageMapOf(owner) : undefined;
  if (map !== undefined && (map !== origin.packageMap || node !== asked) && mayMatch(map, node.name))
    return undefined;
  const file = layout.canonical(node);
  const result = found(node, asked, owner);
  result.carriesMap = map !== undefined;
  return {
    kind: 'file',
    path: file.path,
    suffix: '',
    sideEffects: sideEffectsFor(layout, owner, file),
    found: result
  };
}
