import path from 'node:path';
import { isInside, isInstalled } from '../fs/paths.js';
import type { Settings } from '../options/settings.js';
import { isJsonObject, parseJsonObject } from '../package/json.js';
import { DEPENDENCY_FIELDS, namesIn } from '../package/manifest.js';
import { hasModuleSyntax } from '../syntax/module-syntax.js';

const ALWAYS_USED = ['name', 'main', 'exports', 'imports', 'sideEffects'];
const USED_WITH_TSCONFIG = ['types', 'typings', 'tsconfig'];

/** All in a manifest's text that can change an answer under these settings, as a string to compare. */
function usedFieldsOf(
  text: string,
  file: string,
  { browser, externals, mainFields, packages, platform, rootDir, tsconfig, unresolved }: Settings
): string {
  const json = parseJsonObject(text);
  if (json === undefined) return text;
  const overridden = [...(packages?.values() ?? [])].flatMap((preferences) => preferences.mainFields);
  const fields = [...ALWAYS_USED, ...mainFields, ...overridden, ...(tsconfig ? USED_WITH_TSCONFIG : [])];
  if (unresolved === 'error' || platform || externals)
    fields.push('peerDependenciesMeta', 'optionalDependencies');
  const isProject = !isInstalled(file) && isInside(rootDir, path.dirname(file));
  // The project's own version is often a build number.
  if (externals) fields.push(...DEPENDENCY_FIELDS, ...(isProject ? [] : ['version']));
  // The names of dependencies tell a browser key that means a package from one that means a file.
  const lists = [
    ...((browser || packages) && isJsonObject(json.browser) ? DEPENDENCY_FIELDS : []),
    ...(externals?.from ?? [])
  ];
  return JSON.stringify([
    fields.map((field) => json[field]),
    lists.map((field) => namesIn(json, field).sort())
  ]);
}

/** Gives the part of a file's text that matters to resolution. */
export function usedPartOf(file: string, isConfig: boolean, settings: Settings): (text: string) => string {
  if (isConfig) return String;
  // Only `modulesOnly` reads any other file.
  return (text) =>
    path.basename(file) === 'package.json'
      ? usedFieldsOf(text, file, settings)
      : String(hasModuleSyntax(text));
}
