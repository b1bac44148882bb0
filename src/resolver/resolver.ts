import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import type { Tracked } from '../cache/dependencies.js';
import { DiskView, type Lifetime } from '../cache/disk-view.js';
import type { TrackedFs } from '../cache/tracked-fs.js';
import type { ContentCache } from '../fs/content-cache.js';
import { isFatalError } from '../fs/fatal-error.js';
import { createSettings, type Settings } from '../options/settings.js';
import type { Manifest } from '../package/manifest.js';
import { findPackage } from './load-package.js';
import { resolveRequest } from './resolve-request.js';
import { Answers } from './answers.js';
import { Layout, LayoutCaches, type LayoutOptions } from './layout.js';
import { type MapsByFile, Origins } from './origins.js';
import { createContext, type Origin, type Step } from './context.js';
import { fallBack } from './fallback.js';
import { baseOf } from './policy.js';
import { createProjects } from './tsconfig-extends.js';
import {
  type FileOutcome,
  type Outcome,
  type ResolveRequest,
  unresolved,
  type Unresolved
} from './outcome.js';
import { isPath, packageNameOf } from './specifier.js';

/** Hears of what is worked out, not of what comes from a cache. It has no say in any answer. */
export interface Observer extends Pick<LayoutOptions, 'onManifest'> {
  /** A tsconfig that has a problem, but does not apply to the importer. */
  onIgnoredConfig?(problem: string): void;
  onFile?(outcome: FileOutcome, request: ResolveRequest): void;
}

export interface ResolverSetup extends LayoutOptions, Observer {
  readonly contentCache: ContentCache;
  readonly lifetime: Lifetime;
  /** What the host would make of other options. */
  createSettings?(options: RollupNodeResolveOptions): Settings;
  /** Only a build has one, since only there is each importer found before its imports are asked for. */
  readonly mapsByFile?: MapsByFile;
}

export interface TrackedOutcome extends Tracked {
  readonly outcome: Outcome;
}

interface Caches {
  layout: LayoutCaches;
  origins: Origins;
  answers: Answers;
}

export function fatalOutcome(error: unknown): Unresolved {
  if (!isFatalError(error)) throw error;
  return unresolved(error.fatalCode, { reason: 'fatal', message: error.message });
}

/** The resolver core: the algorithm behind its caches. */
export class Resolver {
  readonly settings: Settings;
  readonly preserveSymlinks: boolean;
  readonly view: DiskView<Caches>;

  constructor(private readonly setup: ResolverSetup) {
    const { settings } = setup;
    this.settings = settings;
    this.preserveSymlinks = setup.preserveSymlinks;
    this.view = new DiskView(settings.disk, setup.contentCache, setup.lifetime, () => {
      const layout = new LayoutCaches();
      const layoutFor = (fs: TrackedFs): Layout => new Layout(setup, layout, fs);
      const projects = createProjects(settings, layoutFor, (problem) => setup.onIgnoredConfig?.(problem));
      return { layout, origins: new Origins(projects, setup.mapsByFile), answers: new Answers() };
    });
  }

  /** For looks at the disk that no answer depends on. */
  get layout(): Layout {
    const { fs, caches } = this.view.open();
    return new Layout(this.setup, caches.layout, fs);
  }

  originOf(importer: string | undefined): Origin {
    const { fs, caches } = this.view.open();
    return caches.origins.of(new Layout(this.setup, caches.layout, fs), importer);
  }

  resolve(request: ResolveRequest): Outcome {
    return this.track(request).outcome;
  }

  /** As `resolve`, with all that the outcome depends on. */
  track(request: ResolveRequest): TrackedOutcome {
    const tracked = this.confirmed(request, false);
    if (this.settings.fallback === undefined) return tracked;
    const outcome = fallBack(this.settings, request, tracked.outcome, undefined, (target) => {
      const replacement = this.confirmed(target, true);
      tracked.dependencies.push(replacement);
      return replacement.outcome;
    });
    return { ...tracked, outcome };
  }

  /** Whether an import leads to the empty module. A failure is not checked against the disk for this alone. */
  isEmptied(specifier: string, importer: string | undefined): boolean {
    const request = { specifier, importer, isRequire: false, isEntry: false };
    const { outcome } = this.settings.fallback ? this.track(request) : this.attempt(request, false);
    return outcome.kind === 'empty';
  }

  /** Works the request out anew, noting each step. */
  trace(request: ResolveRequest): { outcome: Outcome; steps: Step[] } {
    const steps: Step[] = [];
    const { outcome } = this.attempt(request, false, steps);
    const resolveTarget = (target: ResolveRequest): Outcome => this.attempt(target, true, steps).outcome;
    return { outcome: fallBack(this.settings, request, outcome, steps, resolveTarget), steps };
  }

  /** The manifest of an installed package. */
  findManifest(name: string, importer: string | undefined): Manifest | null {
    if (name === '' || isPath(name) || packageNameOf(name) !== name) return null;
    const origin = this.originOf(importer);
    const context = createContext(this.layout, origin, { importer, isRequire: false, isEntry: false });
    return findPackage(context, name, baseOf(context, name, origin.directory));
  }

  /** A resolver that knows nothing yet, with some of the options changed. */
  variant(changes?: RollupNodeResolveOptions, preserveSymlinks: boolean = this.preserveSymlinks): Resolver {
    const { options, rootDir } = this.settings;
    return this.withSettings(
      changes
        ? (this.setup.createSettings ?? createSettings)({ ...options, rootDir, ...changes })
        : this.settings,
      preserveSymlinks
    );
  }

  withSettings(settings: Settings, preserveSymlinks: boolean = this.preserveSymlinks): Resolver {
    return new Resolver({
      settings,
      preserveSymlinks,
      contentCache: this.setup.contentCache,
      createSettings: this.setup.createSettings,
      lifetime: 'manual'
    });
  }

  /** Plugins write files during a build, so only the disk itself can make a failure final. */
  private confirmed(request: ResolveRequest, prefersPackages: boolean): TrackedOutcome {
    const first = this.attempt(request, prefersPackages);
    const isDoubtful = first.outcome.kind === 'unresolved' && this.view.forgetIfChanged(first);
    return isDoubtful ? this.attempt(request, prefersPackages) : first;
  }

  private attempt(request: ResolveRequest, prefersPackages: boolean, trace?: Step[]): TrackedOutcome {
    const { fs, caches } = this.view.open();
    const layout = new Layout(this.setup, caches.layout, fs);
    let outcome: Outcome;
    try {
      const origin = caches.origins.of(layout, request.importer);
      const workOut = (inner: TrackedFs): Outcome => {
        const context = createContext(layout.using(inner), origin, request, trace);
        const result = resolveRequest(
          prefersPackages ? { ...context, prefersPackages } : context,
          request.specifier
        );
        // A failure names the folder that it was asked from.
        if (result.kind === 'unresolved') inner.preventCaching();
        else if (result.kind === 'file' && trace === undefined) this.announce(result, request);
        return result;
      };
      outcome =
        origin.hasImporter && !request.isEntry && trace === undefined
          ? caches.answers.tableFor(layout, origin, request).get(fs, request.specifier, workOut)
          : workOut(fs);
    } catch (error) {
      outcome = fatalOutcome(error);
    }
    return { outcome, fileSystem: fs.fileSystem, dependencies: fs.dependencies };
  }

  private announce(outcome: FileOutcome, request: ResolveRequest): void {
    const { passesOnMap, owner } = outcome.found;
    if (passesOnMap && owner?.browserMap) this.setup.mapsByFile?.set(outcome.path, owner.directory.path);
    this.setup.onFile?.(outcome, request);
  }
}
