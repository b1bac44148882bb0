import { entryFieldsOf } from '../package/entry-fields.js';
import type { Manifest } from '../package/manifest.js';
import { findBrowserKey } from './browser-rules.js';
import { loadAsFile, loadIndex } from './load-file.js';
import type { Lookup } from './lookup.js';
import { brokenManifest, found, type Found, missingTarget, type Node } from './outcome.js';

/** How many manifests may pass an entry on to a folder with another manifest. */
const MAX_ENTRY_MANIFESTS = 32;

function loadEntryField(
  lookup: Lookup,
  manifest: Manifest,
  field: string,
  visited: Set<Manifest>
): Found | undefined {
  const target = manifest.json[field] as string;
  lookup.trace?.push({ step: 'entry', field, target });
  const entry = lookup.fs.resolve(manifest.directory, target);
  if (entry === manifest.directory) return undefined;
  const file = loadAsFile(lookup, entry);
  const result = file
    ? found(file, entry, manifest)
    : (loadAsDirectory(lookup, entry, manifest, visited) ?? findBrowserKey(lookup, entry));
  if (result === undefined) lookup.suspect ??= missingTarget(manifest, field, undefined, entry);
  else result.field ??= field;
  return result;
}

function loadOwnIndex(lookup: Lookup, manifest: Manifest): Found | undefined {
  const { directory } = manifest;
  const index = loadIndex(lookup, directory);
  const stem = directory.child('index');
  const result = index ? found(index, stem, manifest) : findBrowserKey(lookup, stem);
  if (result !== undefined) result.field = 'index';
  return result;
}

function loadEntry(lookup: Lookup, manifest: Manifest, visited: Set<Manifest>): Found | undefined {
  lookup.trace?.push({ step: 'manifest', path: manifest.path });
  if (manifest.isBroken) lookup.suspect ??= brokenManifest(manifest, false);
  const fields = entryFieldsOf(manifest, lookup.settings.mainFields);
  const best = fields.shift();
  // `index` comes before the second field, as upstream has it.
  let result = best === undefined ? undefined : loadEntryField(lookup, manifest, best, visited);
  result ??= loadOwnIndex(lookup, manifest);
  for (const field of fields) result ??= loadEntryField(lookup, manifest, field, visited);
  return result;
}

/** Node's LOAD_AS_DIRECTORY. `leader` is the manifest whose entry field named the directory. */
function loadAsDirectory(
  lookup: Lookup,
  directory: Node,
  leader?: Manifest,
  visited?: Set<Manifest>
): Found | undefined {
  const manifest = lookup.layout.manifestAt(directory);
  if (manifest === null) {
    const index = loadIndex(lookup, directory);
    return index && found(index, directory, leader ?? lookup.layout.scopeOf(directory));
  }
  if (visited !== undefined && (visited.has(manifest) || visited.size >= MAX_ENTRY_MANIFESTS))
    return undefined;
  return loadEntry(lookup, manifest, (visited ?? new Set<Manifest>()).add(manifest));
}

/** A path as a file, else as a directory, else as a key of the browser map. */
export function loadPath(lookup: Lookup, node: Node, directoryOnly: boolean): Found | undefined {
  const file = directoryOnly ? undefined : loadAsFile(lookup, node);
  if (file !== undefined) return found(file, node, lookup.layout.scopeOf(file.parent as Node));
  return loadAsDirectory(lookup, node) ?? findBrowserKey(lookup, node);
}
