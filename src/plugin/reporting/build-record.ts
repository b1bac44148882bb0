import { ignoresLetterCase } from '../../fs/letter-case.js';
import { isInstalled } from '../../fs/paths.js';
import type { Manifest } from '../../package/manifest.js';
import type { FileOutcome, ResolveRequest, ResolvedImport, Unresolved } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import type { HostContext } from '../context.js';

export interface Failure {
  context: HostContext;
  request: ResolveRequest;
  importerId: string | undefined;
  outcome: Unresolved;
  /** Under `unresolved: 'error'`: no other plugin resolves it either. */
  isOrphan?: boolean;
  /** Our own warning about it has held the diagnostic. */
  isReported?: boolean;
}

/** What a build has seen that may call for a diagnostic. Many failed requests are only probes, so none is worded yet. */
export class BuildRecord {
  readonly failures: Map<string, Failure[]> = new Map();
  /** The imports that the project's own files make, on a disk that ignores letter case. */
  readonly ownImports: ResolvedImport[] = [];
  readonly skippedNode: ResolvedImport[] = [];
  /** The packages that were resolved with `browser` on. */
  readonly browserChoices: ResolvedImport[] = [];
  /** What `exports` has led to, if duplicates are to be reported. */
  readonly exported: ResolvedImport[] = [];
  readonly brokenManifests: Map<string, Manifest> = new Map();
  readonly ignoredConfigs: Set<string> = new Set();
  /** The names in `packages` that the build has met. */
  readonly overridden: Set<string> = new Set();
  private ignoresCase: boolean | undefined = undefined;

  /** Whether a build that succeeds may still deserve a word. */
  get isWorthReview(): boolean {
    return (
      this.failures.size +
        this.ownImports.length +
        this.skippedNode.length +
        this.brokenManifests.size +
        this.ignoredConfigs.size >
      0
    );
  }

  noteFailure(failure: Failure): void {
    const { specifier } = failure.request;
    const failures = this.failures.get(specifier);
    if (failures === undefined) this.failures.set(specifier, [failure]);
    else failures.push(failure);
  }

  noteResolved(
    { settings }: Resolver,
    outcome: FileOutcome,
    specifier: string,
    importer: string | undefined
  ): void {
    if (this.ignoresCase !== false && importer !== undefined && !isInstalled(importer)) {
      this.ignoresCase ??= ignoresLetterCase(settings.disk, outcome.path);
      if (this.ignoresCase) this.ownImports.push({ outcome, specifier, importer });
    }
    if (
      settings.duplicates !== 'ignore' &&
      outcome.found.mapping?.field === 'exports' &&
      specifier[0] !== '#'
    ) {
      this.exported.push({ outcome, specifier, importer });
    }
    if (!settings.browser) {
      if (outcome.found.mapping?.skippedNode) this.skippedNode.push({ outcome, specifier, importer });
    } else if (specifier[0] !== '.') {
      this.browserChoices.push({ outcome, specifier, importer });
    }
  }
}
