import type { Disk } from '../../fs/disk.js';
import { ignoresLetterCase } from '../../fs/letter-case.js';
import { isInstalled } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { FileOutcome, ResolvedImport, ResolveRequest } from '../../resolver/outcome.js';
import type { IgnoredConfig } from '../../tsconfig/read-config.js';

/** What the resolver has met that may call for a diagnostic, although nothing has failed. */
export class Observations {
  /** One import for each way in which an `exports` or `imports` key or an entry field has led to a file. */
  readonly packageImports: Map<string, ResolvedImport> = new Map();
  /** The imports that the project's own files make, on a disk that ignores letter case. */
  readonly ownImports: Map<string, ResolvedImport> = new Map();
  /** The imports that were left to a built-in, each under the built-in's name. */
  readonly builtinImports: Map<string, ResolveRequest> = new Map();
  readonly brokenManifests: Map<string, Manifest> = new Map();
  readonly ignoredConfigs: Map<string, IgnoredConfig> = new Map();
  /** The names in `packages` that were met. */
  readonly overridden: Set<string> = new Set();
  private ignoresCase: boolean | undefined = undefined;

  get imported(): ResolvedImport[] {
    return [...this.packageImports.values()];
  }

  noteBuiltin(specifier: string, request: ResolveRequest): void {
    this.builtinImports.set(`${request.importer}\0${specifier}`, { ...request, specifier });
  }

  noteManifest(manifest: Manifest): void {
    if (manifest.isBroken) this.brokenManifests.set(manifest.path, manifest);
    if (manifest.preferences) this.overridden.add(manifest.preferences.name);
  }

  noteFile(disk: Disk, outcome: FileOutcome, request: ResolveRequest): void {
    const { specifier, importer, isRequire } = request;
    if (this.ignoresCase !== false && importer !== undefined && !isInstalled(importer)) {
      this.ignoresCase ??= ignoresLetterCase(disk, outcome.path);
      if (this.ignoresCase) this.ownImports.set(`${importer}\0${specifier}`, { outcome, request });
    }
    const { mapping, field } = outcome.found;
    if (specifier[0] === '.' || (mapping ?? field) === undefined) return;
    this.packageImports.set(`${outcome.path}\0${specifier}\0${isRequire}`, { outcome, request });
  }
}
