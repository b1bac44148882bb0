// Finds the rule of a browser map that applies. Following it is the job of resolve-specifier.ts.
import { type BrowserMap, type BrowserRule, mayMatch } from '../package/browser-map.js';
import { declaresDependency } from '../package/manifest.js';
import { loadAsFile } from './load-file.js';
import type { Lookup } from './lookup.js';
import { found, type Found, type Node } from './outcome.js';
import { isBuiltin, packageNameOf } from './specifier.js';

/** `"crypto": false` is about the built-in, and must not empty a ./crypto.js that wraps it. */
function namesFile(lookup: Lookup, { isBare, key, manifest }: BrowserRule): boolean {
  if (!isBare) return true;
  const name = packageNameOf(key);
  if (isBuiltin(key) || declaresDependency(manifest, name)) return false;
  const { fs, layout } = lookup;
  return layout
    .searchPathOf(manifest.directory)
    .every((folder) => fs.kindOf(fs.join(folder, name)) === 'missing');
}

function exactRule(lookup: Lookup, map: BrowserMap, file: Node): BrowserRule | undefined {
  const rule = map.byFile.get(file);
  return rule !== undefined && namesFile(lookup, rule) ? rule : map.byCompletedFile.get(file);
}

function dottedRule(map: BrowserMap, file: Node): BrowserRule | undefined {
  const rule = map.byFile.get(file);
  return rule !== undefined && !rule.isBare ? rule : map.byCompletedFile.get(file);
}

/** The rule of the importer's own map for a specifier as it is written. */
export function ruleForSpecifier(
  lookup: Lookup,
  map: BrowserMap,
  specifier: string,
  base: Node
): BrowserRule | undefined {
  if (!mayMatch(map, specifier)) return undefined;
  const literal = map.byKey.get(specifier);
  if (literal !== undefined && (literal.isBare || literal.target === false)) return literal;
  // A package name is read as a path too, as upstream and esbuild do.
  const file = lookup.fs.resolve(base, specifier);
  const rule = dottedRule(map, file);
  if (rule !== undefined) return rule;
  return [dottedRule(map, file.plus('.js')), dottedRule(map, file.plus('.json'))].find(
    (other) => other?.target
  );
}

/** The rule for a file that was found, under its full name or without its extension or "/index". */
export function ruleForFile(lookup: Lookup, { node, asked, owner }: Found): BrowserRule | undefined {
  const map = lookup.layout.browserMapOf(owner);
  if (map === undefined) return undefined;
  const folder = lookup.layout.canonical(node.parent as Node);
  if (!mayMatch(map, node.name) && !map.byFile.has(folder)) return undefined;
  const file = folder.child(node.name);
  return exactRule(lookup, map, file) ?? shortenedRule(lookup, map, file, asked);
}

function shortenedRule(lookup: Lookup, map: BrowserMap, file: Node, asked: Node): BrowserRule | undefined {
  const folder = file.parent as Node;
  const extension = lookup.settings.extensions.find(
    (candidate) => candidate !== '' && file.name.endsWith(candidate)
  );
  if (extension === undefined) return undefined;
  const stem = folder.child(file.name.slice(0, -extension.length));
  for (const short of stem.name === 'index' ? [stem, folder] : [stem]) {
    const rule = map.byFile.get(short);
    if (rule === undefined || !namesFile(lookup, rule)) continue;
    // A lone word is likelier an optional package, unless the import is spelt the same way.
    if (rule.isBare && !rule.key.includes('/') && short.name !== asked.name) continue;
    if ((loadAsFile(lookup, short) ?? file) === file) return rule;
  }
  return undefined;
}

/** A key need not be on disk: finds one that stands for a missing path. */
export function findBrowserKey(lookup: Lookup, missing: Node): Found | undefined {
  const { layout, settings } = lookup;
  if (!settings.browser || missing.parent === undefined) return undefined;
  const map = layout.browserMapOf(layout.scopeOf(missing.parent));
  if (map === undefined) return undefined;
  const node = layout.canonical(missing.parent).child(missing.name);
  const key = [node, node.child('index')]
    .flatMap((stem) => [stem, ...settings.extensions.map((extension) => stem.plus(extension))])
    .find((candidate) => exactRule(lookup, map, candidate) !== undefined);
  return key && found(key, node, map.manifest);
}
