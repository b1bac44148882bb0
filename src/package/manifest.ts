import type { PackageInfo } from '../../types/api.cjs';
import type { PathNode } from '../fs/path-node.js';
import type * as browser from './browser-map.js';
import type { SideEffects } from './side-effects.js';
import type { SubpathMap } from './subpath-map.js';

export type JsonObject = Readonly<Record<string, unknown>>;

export type BrowserMap = browser.BrowserMap<Manifest>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What follows from a manifest's text alone, and so holds for as long as the text is the same. */
export interface ManifestContent {
  text: string;
  /** Undefined when the text is not a JSON object. */
  json: JsonObject | undefined;
  exportsMap: SubpathMap | undefined;
  importsMap: SubpathMap | undefined;
}

export function parseManifest(text: string): ManifestContent {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    // Whoever reports it finds the line and column from the text.
  }
  return {
    text,
    json: isJsonObject(parsed) ? parsed : undefined,
    exportsMap: undefined,
    importsMap: undefined
  };
}

/** A package.json, with room for its compiled parts. Each is filled in on first use. */
export class Manifest {
  readonly directory: PathNode<Manifest>;
  readonly path: string;
  readonly content: ManifestContent;
  /** Empty when the manifest is broken. */
  readonly json: JsonObject;
  readonly isBroken: boolean;

  /** Null when it has none. */
  browserMap: BrowserMap | null | undefined = undefined;
  sideEffects: SideEffects | undefined = undefined;
  info: PackageInfo | undefined = undefined;

  constructor(directory: PathNode<Manifest>, content: ManifestContent) {
    this.directory = directory;
    this.path = directory.child('package.json').path;
    this.content = content;
    this.json = content.json ?? {};
    this.isBroken = content.json === undefined;
  }
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The fields of the manifest that list packages, each with its names. */
export function dependenciesOf({ json }: Manifest): [field: string, names: string[]][] {
  return DEPENDENCY_FIELDS.map((field) => [field, isJsonObject(json[field]) ? Object.keys(json[field]) : []]);
}

export function declaresDependency(manifest: Manifest, name: string): boolean {
  return dependenciesOf(manifest).some(([, names]) => names.includes(name));
}
