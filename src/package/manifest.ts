import type { PathNode } from '../fs/path-node.js';
import { isInside, toSlashes } from '../fs/paths.js';
import { loadSatisfies } from '../libraries/load.js';
import type { PackagePreferences } from '../options/preferences.js';
import type * as browser from './browser-map.js';
import { isJsonObject, type JsonObject } from './json.js';
import { compileSideEffects, type SideEffects } from './side-effects.js';
import { compileExports, compileImports, type MapField, type SubpathMap } from './subpath-map.js';

export type BrowserMap = browser.BrowserMap<Manifest>;

/** What follows from a manifest's text alone, and so holds for as long as the text is the same. */
export interface ManifestContent {
  text: string;
  /** Undefined when the text is not a JSON object. */
  json: JsonObject | undefined;
  exportsMap: SubpathMap | undefined;
  importsMap: SubpathMap | undefined;
  sideEffects: SideEffects | undefined;
}

export function contentOf(text: string, json: JsonObject | undefined): ManifestContent {
  return { text, json, exportsMap: undefined, importsMap: undefined, sideEffects: undefined };
}

/** A package.json. */
export class Manifest {
  readonly path: string;
  /** With any override laid over it. Empty when the manifest is broken. */
  readonly json: JsonObject;
  readonly isBroken: boolean;

  /** Where `browser` is on: the map in its own field, else the nearest above it in its package. */
  browserMap: BrowserMap | undefined = undefined;

  constructor(
    readonly directory: PathNode,
    readonly content: ManifestContent,
    /** Set when the `packages` option names the package that this manifest belongs to. */
    readonly preferences: PackagePreferences | undefined
  ) {
    this.path = directory.child('package.json').path;
    this.json = content.json ?? {};
    this.isBroken = content.json === undefined;
  }
}

export function subpathMapOf({ content, json }: Manifest, field: MapField): SubpathMap {
  if (field === 'exports') return (content.exportsMap ??= compileExports(json.exports));
  return (content.importsMap ??= compileImports(json.imports));
}

/** What the manifest's `sideEffects` says of a file; null if nothing. */
export function sideEffectsOf({ content, directory, json }: Manifest, file: PathNode): boolean | null {
  const field = json.sideEffects;
  if (typeof field === 'boolean') return field;
  if (!Array.isArray(field)) return null;
  // A file that a link puts outside the package gets its whole path, which only a leading `**` can match.
  const inside = isInside(file.path, directory.path) ? file.path.slice(directory.path.length + 1) : file.path;
  return (content.sideEffects ??= compileSideEffects(field))(toSlashes(inside));
}

export const DEPENDENCY_FIELDS: readonly string[] = [
  'dependencies',
  'peerDependencies',
  'optionalDependencies',
  'devDependencies'
];

/** The packages in a field. To pnpm and Yarn, one that only `peerDependenciesMeta` names is a peer too. */
export function namesIn(json: JsonObject, field: string): string[] {
  const list = json[field];
  const names = Array.isArray(list) ? list.map(String) : Object.keys(isJsonObject(list) ? list : {});
  return field === 'peerDependencies' ? [...names, ...namesIn(json, 'peerDependenciesMeta')] : names;
}

export function lists({ json }: Manifest, field: string, name: string): boolean {
  return namesIn(json, field).includes(name);
}

export function declaresDependency(manifest: Manifest, name: string): boolean {
  return DEPENDENCY_FIELDS.some((field) => lists(manifest, field, name));
}

/** Whether the package says that it can do without this one. */
export function isOptionalFor(manifest: Manifest, name: string): boolean {
  const meta = manifest.json.peerDependenciesMeta;
  const peer = isJsonObject(meta) ? meta[name] : undefined;
  return lists(manifest, 'optionalDependencies', name) || (isJsonObject(peer) && peer.optional === true);
}

/** The range of versions that a manifest asks for. */
export function rangeOf({ json }: Manifest, name: string): string | undefined {
  const ranges = DEPENDENCY_FIELDS.map((field) =>
    isJsonObject(json[field]) ? json[field][name] : undefined
  );
  return ranges.find((range) => typeof range === 'string');
}

/** The package that a dependency installs: "preact" for `"react": "npm:preact@10"`. */
export function realNameOf(name: string, range: string | undefined): string {
  return /^npm:(@?[^@]+)/.exec(range ?? '')?.[1] ?? name;
}

/** False too if that cannot be told, as for "workspace:^" or a git URL. */
export function isInRange({ json }: Manifest, range: string): boolean {
  return loadSatisfies()(String(json.version), range.replace(/^npm:.+@/, ''));
}

/** The fields that name an entry, best first. `main` is the last resort even when it is not listed. */
export function entryFieldsOf(manifest: Manifest, mainFields: readonly string[]): string[] {
  const fields = mainFields.includes('main') ? mainFields : [...mainFields, 'main'];
  return fields.filter((field) => typeof manifest.json[field] === 'string');
}
