import { entryFieldsOf } from '../../package/entry-fields.js';
import type { Manifest } from '../../package/manifest.js';
import { findBrowserKey } from '../browser/browser-rules.js';
import { DECLARATION_FILE, loadAsFile, loadIndex } from './load-file.js';
import type { Context } from '../context.js';
import { brokenManifest, found, type FoundFile, missingTarget, type Node } from '../outcome.js';

/** How many manifests may pass an entry on to a folder with another manifest. */
const MAX_ENTRY_MANIFESTS = 32;

function loadEntryField(
  context: Context,
  manifest: Manifest,
  field: string,
  visited: Set<Manifest>
): FoundFile | undefined {
  const target = manifest.json[field] as string;
  context.trace?.push({ step: 'entry', field, target });
  const entry = context.fs.resolve(manifest.directory, target);
  if (entry === manifest.directory) return undefined;
  const file = loadAsFile(context, entry);
  const result = file
    ? found(file, entry, manifest)
    : (loadAsDirectory(context, entry, manifest, visited) ?? findBrowserKey(context, entry));
  if (result === undefined) context.suspect ??= missingTarget(manifest, field, undefined, entry);
  else result.field ??= field;
  return result;
}

function loadOwnIndex(context: Context, manifest: Manifest): FoundFile | undefined {
  const { directory } = manifest;
  const index = loadIndex(context, directory);
  const stem = directory.child('index');
  const result = index ? found(index, stem, manifest) : findBrowserKey(context, stem);
  if (result !== undefined) result.field = 'index';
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

function loadEntry(context: Context, manifest: Manifest, visited: Set<Manifest>): FoundFile | undefined {
  context.noteManifest(manifest);
  if (manifest.isBroken) context.suspect ??= brokenManifest(manifest, false);
  const fields = entryFieldsOf(
    manifest,
    context.mainFields ?? (manifest.rules ?? context.settings).mainFields
  );
  const best = fields.shift();
  // `index` comes before the second field, as upstream has it.
  let result =
    best === undefined
      ? loadTypedSource(context, manifest)
      : loadEntryField(context, manifest, best, visited);
  result ??= loadOwnIndex(context, manifest);
  for (const field of fields) result ??= loadEntryField(context, manifest, field, visited);
  return result ?? (best === undefined ? undefined : loadTypedSource(context, manifest));
}

/** Node's LOAD_AS_DIRECTORY. `leader` is the manifest whose entry field named the directory. */
function loadAsDirectory(
  context: Context,
  directory: Node,
  leader?: Manifest,
  visited?: Set<Manifest>
): FoundFile | undefined {
  const manifest = context.layout.manifestAt(directory);
  if (manifest === null) {
    const index = loadIndex(context, directory);
    return index && found(index, directory, leader ?? context.layout.scopeOf(directory));
  }
  if (visited !== undefined && (visited.has(manifest) || visited.size >= MAX_ENTRY_MANIFESTS))
    return undefined;
  return loadEntry(context, manifest, (visited ?? new Set<Manifest>()).add(manifest));
}

/** A path as a file, else as a directory, else as a key of the browser map. */
export function loadPath(context: Context, node: Node, directoryOnly: boolean): FoundFile | undefined {
  const file = directoryOnly ? undefined : loadAsFile(context, node);
  if (file !== undefined) return found(file, node, context.layout.scopeOf(file.parent as Node));
  return loadAsDirectory(context, node) ?? findBrowserKey(context, node);
}
