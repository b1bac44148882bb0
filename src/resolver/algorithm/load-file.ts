import path from 'node:path';
import { SCRIPT_EXTENSION } from '../../fs/paths.js';
import { DEFAULTS } from '../../options/defaults.js';
import type { Settings } from '../../options/settings.js';
import type { Lookup, Origin } from '../context.js';
import type { Node } from '../outcome.js';

export const DECLARATION_FILE: RegExp = /\.d\.(?:[cm]|[^.]+\.)?ts$/;

const TYPESCRIPT_TWINS: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts']
};

/** In TypeScript's order. */
const SOURCES_OF_JS = ['.tsx', '.ts', '.jsx', '.js'];

const PROJECT_EXTENSIONS = ['.ts', '.tsx', '.mjs', '.js', '.jsx', '.json', '.node', '.mts', '.cts'];
/** Packages often ship their sources beside the built files, which must still win. */
const INSTALLED_EXTENSIONS = [...new Set([...DEFAULTS.extensions, ...PROJECT_EXTENSIONS])];

export function extensionsIn(
  settings: Settings,
  origin: Origin,
  folder: Node | undefined
): readonly string[] {
  if (origin.governance === undefined || !settings.usesDefaultExtensions) return settings.extensions;
  return folder?.isInModules ? INSTALLED_EXTENSIONS : PROJECT_EXTENSIONS;
}

function isFile(lookup: Lookup, node: Node): boolean {
  const exists = lookup.fs.kindOf(node) === 'file';
  lookup.trace?.push({ step: 'probe', path: node.path, exists });
  return exists;
}

/** The file of this name, with TypeScript's `moduleSuffixes` put before the extension. */
function probe(lookup: Lookup, node: Node): Node | undefined {
  const suffixes = lookup.origin.governance?.moduleSuffixes;
  if (!suffixes?.length || !SCRIPT_EXTENSION.test(node.name)) return isFile(lookup, node) ? node : undefined;
  // Entries and packages are named for Rollup and Node, which know of no suffixes.
  const allowsPlain = !lookup.origin.hasImporter || node.isInModules;
  return (allowsPlain ? [...suffixes, ''] : suffixes)
    .map((suffix) =>
      (node.parent as Node).child(node.name.replace(SCRIPT_EXTENSION, (ending) => suffix + ending))
    )
    .find((candidate) => isFile(lookup, candidate));
}

function loadTwin(lookup: Lookup, node: Node): Node | undefined {
  const extension = path.extname(node.name);
  const twins = TYPESCRIPT_TWINS[extension];
  if (twins === undefined) return undefined;
  const listed = twins.filter((twin) =>
    extensionsIn(lookup.settings, lookup.origin, node.parent).includes(twin)
  );
  const stem = node.name.slice(0, -extension.length);
  for (const twin of lookup.twins === 'all' ? new Set([...listed, ...twins]) : listed) {
    const file = probe(lookup, (node.parent as Node).child(stem + twin));
    if (file !== undefined) return file;
  }
  return undefined;
}

/** The file of exactly this name, or its TypeScript twin when twins are wanted. */
export function loadExactFile(lookup: Lookup, node: Node): Node | undefined {
  return probe(lookup, node) ?? (lookup.twins === 'none' ? undefined : loadTwin(lookup, node));
}

/** The source that TypeScript would build into a file of `outDir`. It wins, since the built file may be stale. */
export function loadSource(lookup: Lookup, built: Node): Node | undefined {
  const source = lookup.origin.governance?.projects[0]?.sourceOf(built.path);
  if (source === undefined) return undefined;
  const extension = path.extname(source);
  const stem = source.slice(0, source.length - extension.length);
  const endings = extension === '.js' ? SOURCES_OF_JS : [...(TYPESCRIPT_TWINS[extension] ?? []), extension];
  const file = endings.map((ending) => lookup.fs.nodeAt(stem + ending)).find((node) => isFile(lookup, node));
  // TypeScript applies `moduleSuffixes` here only to a JavaScript source.
  return file?.name.endsWith(extension) ? probe(lookup, file) : file;
}

/** Node's LOAD_AS_FILE. */
export function loadAsFile(lookup: Lookup, node: Node): Node | undefined {
  let file = loadExactFile(lookup, node);
  if (file !== undefined) return file;
  const extensions = extensionsIn(lookup.settings, lookup.origin, node.parent);
  for (let index = 0; file === undefined && index < extensions.length; index++) {
    const extension = extensions[index] as string;
    if (lookup.addsJson || extension !== '.json') file = probe(lookup, node.plus(extension));
  }
  return file;
}

/** Node's LOAD_INDEX. */
export function loadIndex(lookup: Lookup, directory: Node): Node | undefined {
  return lookup.fs.kindOf(directory) === 'directory'
    ? loadAsFile(lookup, directory.child('index'))
    : undefined;
}
