import { entryFieldsOf } from '../../package/entry-fields.js';
import type { Manifest } from '../../package/manifest.js';
import { findBrowserKey } from '../browser/browser-rules.js';
import { DECLARATION_FILE, loadAsFile, loadIndex } from './load-file.js';
import type { Lookup } from '../context.js';
import { brokenManifest, found, type Found, missingTarget, type Node } from '../outcome.js';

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

/** A workspace package that is never built may name its entry only in `types`. */
function loadTypedSource(lookup: Lookup, manifest: Manifest): Found | undefined {
  const target = manifest.json.types ?? manifest.json.typings;
  if (lookup.origin.governance === undefined || typeof target !== 'string' || manifest.directory.isInModules)
    return undefined;
  const entry = lookup.fs.resolve(manifest.directory, target);
  const file = DECLARATION_FILE.test(target) ? undefined : loadAsFile(lookup, entry);
  if (file === undefined) return undefined;
  lookup.trace?.push({ step: 'entry', field: 'types', target });
  return found(file, entry, manifest);
}

function loadEntry(lookup: Lookup, manifest: Manifest, visited: Set<Manifest>): Found | undefined {
  lookup.noteManifest(manifest);
  if (manifest.isBroken) lookup.suspect ??= brokenManifest(manifest, false);
  const fields = entryFieldsOf(manifest, lookup.mainFields ?? (manifest.rules ?? lookup.settings).mainFields);
  const best = fields.shift();
  // `index` comes before the second field, as upstream has it.
  let result =
    best === undefined ? loadTypedSource(lookup, manifest) : loadEntryField(lookup, manifest, best, visited);
  result ??= loadOwnIndex(lookup, manifest);
  for (const field of fields) result ??= loadEntryField(lookup, manifest, field, visited);
  return result ?? (best === undefined ? undefined : loadTypedSource(lookup, manifest));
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
