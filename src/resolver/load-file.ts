import path from 'node:path';
import type { Lookup } from './lookup.js';
import type { Node } from './outcome.js';

const TYPESCRIPT_TWINS: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx', '.ts'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts']
};

function isFile(lookup: Lookup, node: Node): boolean {
  const exists = lookup.fs.kindOf(node) === 'file';
  lookup.trace?.push({ step: 'probe', path: node.path, exists });
  return exists;
}

function loadTwin(lookup: Lookup, node: Node): Node | undefined {
  const extension = path.extname(node.name);
  const twins = TYPESCRIPT_TWINS[extension] ?? [];
  const listed = twins.filter((twin) => lookup.settings.extensions.includes(twin));
  const stem = node.name.slice(0, -extension.length);
  return (lookup.twins === 'all' ? [...new Set([...listed, ...twins])] : listed)
    .map((twin) => (node.parent ?? node).child(stem + twin))
    .find((twin) => isFile(lookup, twin));
}

/** The file of exactly this name, or its TypeScript twin when twins are wanted. */
export function loadExactFile(lookup: Lookup, node: Node): Node | undefined {
  if (isFile(lookup, node)) return node;
  return lookup.twins === 'none' ? undefined : loadTwin(lookup, node);
}

/** Node's LOAD_AS_FILE. */
export function loadAsFile(lookup: Lookup, node: Node): Node | undefined {
  const exact = loadExactFile(lookup, node);
  if (exact !== undefined) return exact;
  const { extensions } = lookup.settings;
  for (let index = 0; index < extensions.length; index++) {
    const candidate = node.plus(extensions[index] as string);
    if (isFile(lookup, candidate)) return candidate;
  }
  return undefined;
}

/** Node's LOAD_INDEX. */
export function loadIndex(lookup: Lookup, directory: Node): Node | undefined {
  return lookup.fs.kindOf(directory) === 'directory'
    ? loadAsFile(lookup, directory.child('index'))
    : undefined;
}
