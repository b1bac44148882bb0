import path from 'node:path';
import { INDEX } from '../fs/paths.js';
import type { PackageInfo } from '../../types/api.cjs';
import type { Settings } from '../options/settings.js';
import { isJsonObject } from './json.js';
import { entryFieldsOf, type Manifest } from './manifest.js';

function describePackage(manifest: Manifest, settings: Settings): PackageInfo {
  const { json, directory } = manifest;
  const { browser, mainFields } = manifest.preferences ?? settings;
  const [field] = entryFieldsOf(manifest, mainFields);
  const entry = (field && (json[field] as string)) || `${INDEX}.js`;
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

/** A description costs a parse of the manifest, so it serves later views of the disk that find the same text. */
export class PackageInfos {
  private readonly byPath: Map<
    string,
    { text: string; preferences: Manifest['preferences']; info: PackageInfo }
  > = new Map();

  constructor(private readonly settings: Settings) {}

  of(manifest: Manifest | null): PackageInfo | undefined {
    if (manifest === null || manifest.isBroken) return undefined;
    const { content, preferences } = manifest;
    const known = this.byPath.get(manifest.path);
    if (known?.text === content.text && known.preferences === preferences) return known.info;
    const info = describePackage(manifest, this.settings);
    this.byPath.set(manifest.path, { text: content.text, preferences, info });
    return info;
  }
}
