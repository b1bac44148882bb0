// The file behind Node's --experimental-package-map: https://nodejs.org/api/packages.html#package-maps
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type FatalError, fatalError } from '../fs/fatal-error.js';
import { IS_WINDOWS } from '../fs/paths.js';
import { isJsonObject, type JsonObject } from './json.js';

export interface MappedPackage {
  readonly id: string;
  readonly folder: string;
  /** From the names that it imports to ids. */
  readonly dependencies: JsonObject;
}

export const invalidMap = (file: string, cause: string): FatalError =>
  fatalError('ERR_PACKAGE_MAP_INVALID', `the package map ${file} ${cause}.`);

const keyOf = (folder: string): string => (IS_WINDOWS ? folder.toLowerCase() : folder);

function packagesIn(file: string, text: string): JsonObject {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw invalidMap(file, `is not valid JSON (${(error as Error).message})`);
  }
  if (isJsonObject(json) && isJsonObject(json.packages)) return json.packages;
  throw invalidMap(file, 'has no "packages" object');
}

export class PackageMap {
  private readonly byId: Map<string, MappedPackage> = new Map();
  private readonly byFolder: Map<string, MappedPackage> = new Map();

  constructor(
    private readonly file: string,
    text: string
  ) {
    const base = pathToFileURL(file);
    for (const [id, entry] of Object.entries(packagesIn(file, text))) {
      const mapped = this.parseEntry(id, entry, base);
      const twin = this.byFolder.get(keyOf(mapped.folder));
      // A file in that folder would not tell whose dependencies it has.
      if (twin !== undefined)
        throw invalidMap(file, `gives "${twin.id}" and "${id}" the same folder, ${mapped.folder}`);
      this.byId.set(id, mapped);
      this.byFolder.set(keyOf(mapped.folder), mapped);
    }
  }

  packageAt(folder: string): MappedPackage | undefined {
    return this.byFolder.get(keyOf(folder));
  }

  /** Undefined if the package does not declare that name. */
  dependencyOf({ id, dependencies }: MappedPackage, name: string): MappedPackage | undefined {
    if (!Object.hasOwn(dependencies, name)) return undefined;
    const target = dependencies[name];
    const dependency = typeof target === 'string' ? this.byId.get(target) : undefined;
    if (dependency !== undefined) return dependency;
    throw fatalError(
      'ERR_PACKAGE_MAP_KEY_NOT_FOUND',
      `the package map ${this.file} sends "${name}" from "${id}" to the id ${JSON.stringify(target)}, which is not among its "packages".`
    );
  }

  private parseEntry(id: string, entry: unknown, base: URL): MappedPackage {
    if (!isJsonObject(entry) || typeof entry.url !== 'string' || entry.url === '')
      throw invalidMap(this.file, `gives "${id}" no "url"`);
    const dependencies = entry.dependencies ?? {};
    if (!isJsonObject(dependencies))
      throw invalidMap(this.file, `gives "${id}" "dependencies" that are not an object`);
    try {
      // `resolve` drops the slash that ends ".." and "./a/".
      return { id, folder: path.resolve(fileURLToPath(new URL(entry.url, base))), dependencies };
    } catch {
      throw invalidMap(this.file, `gives "${id}" the url "${entry.url}", which names no local folder`);
    }
  }
}
