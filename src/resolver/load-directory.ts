import { INDEX, DECLARATION_FILE } from '../fs/paths.js';
import { entryFieldsOf, type Manifest } from '../package/manifest.js';
import { findKeyedPath } from './browser-keys.js';
import { loadAsFile, loadIndex } from './load-file.js';
import { type Context, traceManifest } from './context.js';
import type { PathNode } from '../fs/path-node.js';
import { brokenManifest, found, type FoundFile, missingTarget, type Unresolved } from './outcome.js';

/** How many manifests may pass an entry on to a folder with another manifest. */
const MAX_ENTRY_MANIFESTS = 32;

/** One search for a folder's entry. */
interface EntrySearch {
  visited: Set<Manifest>;
  /** Collects what looked promising and failed, such as a `main` that names no file. The first is the likeliest cause. */
  deadEnds: Unresolved[];
}

function loadEntryField(
  context: Context,
  manifest: Manifest,
  field: string,
  search: EntrySearch
): FoundFile | undefined {
  const target = manifest.json[field] as string;
  context.trace?.push({ step: 'entry', field, target });
  const entry = context.fs.resolve(manifest.directory, target);
  if (entry === manifest.directory) return loadOwnIndex(context, manifest);
  const file = loadAsFile(context, entry);
  const result = file
    ? found(file, entry, manifest)
    : (loadAsDirectory(context, entry, search, manifest) ?? findKeyedPath(context, entry));
  if (result === undefined) search.deadEnds.push(missingTarget(manifest, field, undefined, entry));
  else result.field ??= field;
  return result;
}

function loadOwnIndex(context: Context, manifest: Manifest): FoundFile | undefined {
  const { directory } = manifest;
  const index = loadIndex(context, directory);
  const stem = directory.child(INDEX);
  const result = index ? found(index, stem, manifest) : findKeyedPath(context, stem);
  if (result !== undefined) result.field = INDEX;
  return result;
}

/** A workspace package that is never built may name its entry only in `types`. */
function loadTypedSource(context: Context, manifest: Manifest): FoundFile | undefined {
  const target = manifest.json.types ?? manifest.json.typings;
  if (
    context.origin.tsconfigScope === undefined ||
    typeof target !== 'string' ||
    manifest.directory.isInModules
  )
    return undefined;
  const entry = context.fs.resolve(manifest.directory, target);
  const file = DECLARATION_FILE.test(target) ? undefined : loadAsFile(context, entry);
  if (file === undefined) return undefined;
  context.trace?.push({ step: 'entry', field: 'types', target });
  return found(file, entry, manifest);
}

function loadEntry(context: Context, manifest: Manifest, search: EntrySearch): FoundFile | undefined {
  traceManifest(context, manifest);
  if (manifest.isBroken) {
    search.deadEnds.push(brokenManifest(manifest, false));
    return undefined;
  }
  const fields = entryFieldsOf(
    manifest,
    context.mainFields ?? (manifest.preferences ?? context.settings).mainFields
  );
  if (fields.length === 0) return loadTypedSource(context, manifest) ?? loadOwnIndex(context, manifest);
  let result: FoundFile | undefined;
  for (const field of fields) result ??= loadEntryField(context, manifest, field, search);
  return result ?? loadOwnIndex(context, manifest) ?? loadTypedSource(context, manifest);
}

/** Node's LOAD_AS_DIRECTORY. `leader` is the manifest whose entry field named the directory. */
function loadAsDirectory(
  context: Context,
  directory: PathNode,
  search: EntrySearch,
  leader?: Manifest
): FoundFile | undefined {
  const manifest = context.layout.manifestAt(directory);
  if (manifest === null) {
    const index = loadIndex(context, directory);
    return index && found(index, directory, leader ?? context.layout.scopeOf(directory));
  }
  if (search.visited.has(manifest) || search.visited.size >= MAX_ENTRY_MANIFESTS) return undefined;
  search.visited.add(manifest);
  return loadEntry(context, manifest, search);
}

/** A path as a file, else as a directory, else as a key of the browser map. */
export function loadPath(
  context: Context,
  node: PathNode,
  directoryOnly: boolean,
  deadEnds: Unresolved[] = []
): FoundFile | undefined {
  const file = directoryOnly ? undefined : loadAsFile(context, node);
  if (file !== undefined) return found(file, node, context.layout.scopeOf(file.parent as PathNode));
  const entry = loadAsDirectory(context, node, { visited: new Set(), deadEnds });
  if (entry === undefined) return findKeyedPath(context, node);
  // A key for the folder comes before the entry that the folder's own manifest names.
  const keyed = entry.field === undefined ? undefined : findKeyedPath(context, node, true);
  return keyed ? { ...keyed, node: entry.node } : entry;
}
