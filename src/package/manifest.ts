import type { PackageInfo } from '../../types/api.cjs';
import type { PathNode } from '../fs/path-node.js';
import type { BrowserMap } from './browser-map.js';
import type { SideEffects } from './side-effects.js';
import type { SubpathMap } from './subpath-map.js';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A package.json, with room for its compiled parts. Each is filled in on first use. */
export class Manifest {
  readonly directory: PathNode<Manifest>;
  readonly path: string;
  readonly text: string;
  /** Empty when the file is not a JSON object. */
  readonly json: JsonObject;
  readonly isBroken: boolean;

  exportsMap: SubpathMap | undefined = undefined;
  importsMap: SubpathMap | undefined = undefined;
  /** Null when neither this manifest nor its package has one. */
  browserMap: BrowserMap | null | undefined = undefined;
  sideEffects: SideEffects | undefined = undefined;
  info: PackageInfo | undefined = undefined;

  constructor(directory: PathNode<Manifest>, text: string) {
    this.directory = directory;
    this.path = directory.child('package.json').path;
    this.text = text;
    let parsed: unknown;
    try {
      parsed = JSON.parse(text);
    } catch {
      // Whoever reports it finds the line and column from the text.
    }
    this.json = isJsonObject(parsed) ? parsed : {};
    this.isBroken = this.json !== parsed;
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
