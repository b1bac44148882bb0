import path from 'node:path';
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { isFatalError } from '../fs/fatal-error.js';
import { forgetPath } from '../fs/forget-path.js';
import { type Change, findChange } from '../fs/grounds.js';
import type { ContentCache } from '../fs/content-cache.js';
import { createSettings, type Settings } from '../options/settings.js';
import { mayMatch } from '../package/browser-map.js';
import type { Manifest } from '../package/manifest.js';
import { Layout, type Observer } from './cache/layout.js';
import { fallBack } from './features/fallback.js';
import { nearestManifest, placesOf } from './algorithm/load-package.js';
import { loadPlainFile } from './algorithm/load-plain-file.js';
import { Context, type Step } from './context.js';
import type { Memos } from './cache/memos.js';
import { type KnownOrigin, Origins } from './cache/origins.js';
import {
  type FileOutcome,
  type Node,
  type Outcome,
  type ResolveRequest,
  unresolved,
  type Unresolved
} from './outcome.js';
import { baseOf } from './features/policy.js';
import { resolveRequest } from './algorithm/resolve-request.js';
import { isPath, packageNameOf } from './specifier.js';

export function fatalOutcome(error: unknown): Unresolved {
  if (!isFatalError(error)) throw error;
  return unresolved(error.fatalCode, { reason: 'fatal', message: error.message });
}

/** The resolver core: the algorithm behind its caches. */
export class Resolver {
  readonly settings: Settings;
  readonly preserveSymlinks: boolean;
  layout: Layout;
  origins: Origins;
  private readonly contentCache: ContentCache;
  private readonly observer: Observer;

  constructor(
    settings: Settings,
    preserveSymlinks: boolean,
    contentCache: ContentCache,
    observer: Observer = {}
  ) {
    this.settings = settings;
    this.preserveSymlinks = preserveSymlinks;
    this.contentCache = contentCache;
    this.observer = observer;
    this.layout = new Layout(settings, preserveSymlinks, contentCache, observer);
    this.origins = new Origins(this.layout);
  }

  /** Takes a request in parts, so that a remembered answer allocates nothing. */
  resolve(specifier: string, importer: string | undefined, isRequire: boolean, isEntry: boolean): Outcome {
    let outcome = this.answer(specifier, importer, isRequire, isEntry);
    if (outcome.kind === 'file') return outcome;
    const request = { specifier, importer, isRequire, isEntry };
    if (outcome.kind === 'unresolved') outcome = this.confirmFailure(request);
    return this.withFallback(request, outcome, undefined);
  }

  /** Whether an import leads to the empty module. A failure is not checked against the disk for this alone. */
  isEmptied(specifier: string, importer: string | undefined): boolean {
    const outcome = this.settings.fallback
      ? this.resolve(specifier, importer, false, false)
      : this.answer(specifier, importer, false, false);
    return outcome.kind === 'empty';
  }

  /** A quicker way to confirm failures that are expected, with `confirmed` shared among them. After a "no", ask `resolve`. */
  surelyFails(request: ResolveRequest, confirmed: Set<Node>): boolean {
    this.layout.fs.request++;
    const { outcome, change } = this.workOutAndCheck(request, confirmed);
    if (change !== 'none' || outcome.kind !== 'unresolved' || outcome.absentTarget !== undefined)
      return false;
    return this.withFallback(request, outcome, undefined) === outcome;
  }

  /** Works the request out anew, noting each step. */
  trace(request: ResolveRequest): { outcome: Outcome; steps: Step[] } {
    const steps: Step[] = [];
    return { outcome: this.withFallback(request, this.workOut(request, steps), steps), steps };
  }

  /** The manifest of an installed package. */
  findManifest(name: string, importer: string | undefined): Manifest | null {
    if (name === '' || isPath(name) || packageNameOf(name) !== name) return null;
    const context = new Context(this.layout, this.origins.of(importer), importer, false, false);
    return nearestManifest(
      context,
      placesOf(context, name, baseOf(context, name, context.origin.directory)).roots
    );
  }

  /** The file behind a module id. Virtual and external ids have none. */
  fileOf(id: string): Node | undefined {
    if (!path.isAbsolute(id) || id.includes('\0')) return undefined;
    return this.layout.fs.nodeAt(this.origins.fileOf(id));
  }

  /** A resolver that knows nothing yet, with some of the options changed. */
  variant(changes?: RollupNodeResolveOptions, preserveSymlinks: boolean = this.preserveSymlinks): Resolver {
    const { options, rootDir } = this.settings;
    const settings = changes ? createSettings({ ...options, rootDir, ...changes }) : this.settings;
    return new Resolver(settings, preserveSymlinks, this.contentCache);
  }

  /** Has the candidates that were missing checked again. */
  forgetMisses(): void {
    this.layout.fs.epoch++;
  }

  forget(file: string): void {
    forgetPath(this.layout.fs, file);
    this.origins = new Origins(this.layout);
  }

  forgetAll(): void {
    this.layout = new Layout(this.settings, this.preserveSymlinks, this.contentCache, this.observer);
    this.origins = new Origins(this.layout);
  }

  private answer(
    specifier: string,
    importer: string | undefined,
    isRequire: boolean,
    isEntry: boolean
  ): Outcome {
    try {
      const { fs } = this.layout;
      const origin = this.origins.of(importer);
      const shared = this.origins.memosFor(origin, specifier);
      const known = isEntry ? undefined : shared.recall(specifier, isRequire, fs.epoch);
      return known ?? this.answerAnew(origin, shared, { specifier, importer, isRequire, isEntry });
    } catch (error) {
      return fatalOutcome(error);
    }
  }

  private answerAnew(
    origin: KnownOrigin,
    shared: Memos,
    { specifier, importer, isRequire, isEntry }: ResolveRequest
  ): Outcome {
    const { layout } = this;
    const { fs } = layout;
    const { misses } = fs;
    fs.request++;
    let memos: Memos | undefined = origin.hasImporter && !isEntry ? shared : undefined;
    let outcome: Outcome | undefined =
      origin.hasPlainPaths && !isEntry ? loadPlainFile(layout, origin, specifier) : undefined;
    if (outcome === undefined) {
      // Browser keys are matched from the importer's own folder.
      if (memos !== undefined && origin.packageMap && mayMatch(origin.packageMap, specifier))
        memos = origin.own;
      const known = memos === shared ? undefined : memos?.recall(specifier, isRequire, fs.epoch);
      if (known !== undefined) return known;
      const context = new Context(layout, origin, importer, isRequire, isEntry);
      outcome = resolveRequest(context, specifier);
      if (outcome.kind === 'unresolved' || context.isPersonal) memos = undefined;
    }
    if (outcome.kind === 'file') this.announce(outcome, specifier, importer);
    memos?.remember(specifier, isRequire, outcome, fs.misses === misses ? undefined : fs.epoch);
    return outcome;
  }

  private announce(outcome: FileOutcome, specifier: string, importer: string | undefined): void {
    const { passesOnMap, owner } = outcome.found;
    if (passesOnMap && owner?.browserMap) this.observer.mapsByFile?.set(outcome.path, owner.directory.path);
    this.observer.onFile?.(outcome, specifier, importer);
  }

  private workOut(
    { specifier, importer, isRequire, isEntry }: ResolveRequest,
    steps: Step[] | undefined
  ): Outcome {
    try {
      const context = new Context(this.layout, this.origins.afresh(importer), importer, isRequire, isEntry);
      context.trace = steps;
      return resolveRequest(context, specifier);
    } catch (error) {
      return fatalOutcome(error);
    }
  }

  /** Works a request out, and checks the paths that the outcome rests on against the disk. */
  private workOutAndCheck(
    request: ResolveRequest,
    confirmed?: Set<Node>
  ): { outcome: Outcome; change: Change } {
    const { fs } = this.layout;
    const grounds = (fs.grounds = new Set<Node>());
    let outcome: Outcome;
    try {
      outcome = this.workOut(request, undefined);
    } finally {
      fs.grounds = undefined;
    }
    return { outcome, change: findChange(fs, grounds, confirmed) };
  }

  /** Plugins write files during a build, so only the disk itself can make a failure final. */
  private confirmFailure(request: ResolveRequest): Outcome {
    const { outcome, change } = this.workOutAndCheck(request);
    if (change === 'none' && outcome.kind === 'unresolved') return outcome;
    if (change === 'file') this.forgetMisses();
    else this.forgetAll();
    return this.answer(request.specifier, request.importer, request.isRequire, request.isEntry);
  }

  private withFallback(request: ResolveRequest, outcome: Outcome, steps: Step[] | undefined): Outcome {
    if (this.settings.fallback === undefined) return outcome;
    const replacement = fallBack(this.settings, request, outcome, steps, (target) => {
      const ask = (): Outcome => {
        const context = new Context(
          this.layout,
          this.origins.of(undefined),
          undefined,
          request.isRequire,
          false
        );
        context.trace = steps;
        context.prefersPackages = true;
        return resolveRequest(context, target);
      };
      try {
        const first = ask();
        if (first.kind !== 'unresolved' || steps !== undefined) return first;
        this.forgetAll();
        return ask();
      } catch (error) {
        return fatalOutcome(error);
      }
    });
    if (replacement !== outcome && replacement.kind === 'file' && steps === undefined)
      this.announce(replacement, request.specifier, undefined);
    return replacement;
  }
}
