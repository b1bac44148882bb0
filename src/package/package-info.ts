import path from 'node:path';
import type { PackageInfo } from '../../types/api.cjs';
import type { Settings } from '../options/settings.js';
import { entryFieldsOf } from './entry-fields.js';
import { isJsonObject } from './json.js';
import type { Manifest } from './manifest.js';

function describePackage(manifest: Manifest, settings: Settings): PackageInfo {
  const { json, directory } = manifest;
  const { browser, mainFields } = manifest.rules ?? settings;
  const [field] = entryFieldsOf(manifest, mainFields);
  const entry = (field && (json[field] as string)) || 'index.js';
  const replacement = browser && isJsonObject(json.browser) ? json.browser[entry] : undefined;
  const browserMappedMain = typeof replacement === 'string';
  const resolvedEntryPoint = path.resolve(directory.path, browserMappedMain ? replacement : entry);
  const info = {
    // A copy of its own, so that a caller who edits it cannot change our answers.
    packageJson: JSON.parse(manifest.content.text) as PackageInfo['packageJson'],
    packageJsonPath: manifest.path,
    root: directory.path,
    resolvedMainField: field ?? 'main',
    browserMappedMain,
    resolvedEntryPoint
  };
  return Object.defineProperty(info, 'resolvedEntrypoint', { value: resolvedEntryPoint }) as PackageInfo;
}

export function packageInfoOf(manifest: Manifest | null, settings: Settings): PackageInfo | undefined {
  if (manifest === null || manifest.isBroken) return undefined;
  return (manifest.info ??= describePackage(manifest, settings));
}
