import path from 'node:path';
import { INDEX, SCRIPT_EXTENSION } from '../fs/paths.js';
import { DEFAULTS } from '../options/table.js';
import type { Context } from './context.js';
import type { PathNode } from '../fs/path-node.js';

const TYPESCRIPT_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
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

function extensionsIn(
  { extensions, layout, origin, settings }: Context,
  folder: PathNode | undefined
): readonly string[] {
  if (extensions !== undefined) return extensions;
  // Node's `require` takes a.js where both a.mjs and a.js are there.
  if (settings.packages && folder && layout.scopeOf(folder)?.preferences?.override.as === 'require')
    return [...new Set(['.js', ...settings.extensions])];
  if (origin.tsconfigScope === undefined || !settings.usesDefaultExtensions) return settings.extensions;
  return folder?.isInModules ? INSTALLED_EXTENSIONS : PROJECT_EXTENSIONS;
}

function isFile(context: Context, node: PathNode): boolean {
  const exists = context.fs.kindOf(node) === 'file';
  context.trace?.push({ step: 'probe', path: node.path, exists });
  return exists;
}

/** The file of this name, with TypeScript's `moduleSuffixes` put before the extension. */
function probe(context: Context, node: PathNode): PathNode | undefined {
  const suffixes = context.origin.tsconfigScope?.moduleSuffixes;
  if (!suffixes?.length || !SCRIPT_EXTENSION.test(node.name)) return isFile(context, node) ? node : undefined;
  // Entries and packages are named for Rollup and Node, which know of no suffixes.
  const allowsPlain = !context.origin.hasImporter || node.isInModules;
  return (allowsPlain ? [...suffixes, ''] : suffixes)
    .map((suffix) =>
      (node.parent as PathNode).child(node.name.replace(SCRIPT_EXTENSION, (ending) => suffix + ending))
    )
    .find((candidate) => isFile(context, candidate));
}

function loadTypeScriptFile(context: Context, node: PathNode): PathNode | undefined {
  const extension = path.extname(node.name);
  const endings = TYPESCRIPT_EXTENSIONS[extension];
  if (endings === undefined) return undefined;
  const listed = endings.filter((ending) => extensionsIn(context, node.parent).includes(ending));
  const stem = node.name.slice(0, -extension.length);
  for (const ending of context.substitutes === 'all' ? new Set([...listed, ...endings]) : listed) {
    const file = probe(context, (node.parent as PathNode).child(stem + ending));
    if (file !== undefined) return file;
  }
  return undefined;
}

/** The file of exactly this name, else the TypeScript file that may stand in for it. */
export function loadExactFile(context: Context, node: PathNode): PathNode | undefined {
  return (
    probe(context, node) ?? (context.substitutes === 'none' ? undefined : loadTypeScriptFile(context, node))
  );
}

/** The source that TypeScript would build into a file of `outDir`. It wins, since the built file may be stale. */
export function loadSourceOfOutput(context: Context, built: PathNode): PathNode | undefined {
  const source = context.origin.tsconfigScope?.projects[0]?.sourceOf(built.path);
  if (source === undefined) return undefined;
  const extension = path.extname(source);
  const stem = source.slice(0, source.length - extension.length);
  const endings =
    extension === '.js' ? SOURCES_OF_JS : [...(TYPESCRIPT_EXTENSIONS[extension] ?? []), extension];
  const file = endings
    .map((ending) => context.fs.nodeAt(stem + ending))
    .find((node) => isFile(context, node));
  // TypeScript applies `moduleSuffixes` here only to a JavaScript source.
  return file?.name.endsWith(extension) ? probe(context, file) : file;
}

/** Node's LOAD_AS_FILE. */
export function loadAsFile(context: Context, node: PathNode): PathNode | undefined {
  let file = loadExactFile(context, node);
  if (file !== undefined) return file;
  const extensions = extensionsIn(context, node.parent);
  for (let index = 0; file === undefined && index < extensions.length; index++) {
    const extension = extensions[index] as string;
    if (context.addsJson || extension !== '.json') file = probe(context, node.plus(extension));
  }
  return file;
}

/** Node's LOAD_INDEX. */
export function loadIndex(context: Context, directory: PathNode): PathNode | undefined {
  return context.fs.kindOf(directory) === 'directory'
    ? loadAsFile(context, directory.child(INDEX))
    : undefined;
}
