import path from 'node:path';
import { isFault } from '../fs/fault.js';
import { forgetPath } from '../fs/forget-path.js';
import type { Settings } from '../options/settings.js';
import { mayMatch } from '../package/browser-map.js';
import type { Manifest } from '../package/manifest.js';
import { Layout, type Observer } from './layout.js';
import { nearestManifest, placesOf } from './load-package.js';
import { Lookup, type Step } from './lookup.js';
import { Origins } from './origins.js';
import { type Node, type Outcome, unresolved, type Unresolved } from './outcome.js';
import { baseOf } from './policy.js';
import { resolveRequest } from './resolve-request.js';
import { isPath, packageNameOf } from './specifier.js';

export interface Question {
  specifier: string;
  importer: string | undefined;
  isRequire: boolean;
  isEntry: boolean;
}

function faultOutcome(error: unknown): Unresolved {
  if (!isFault(error)) throw error;
  return unresolved(error.faultCode, { reason: 'fault', message: error.message });
}

/** The resolver core: the algorithm behind its caches. */
export class Resolver {
  readonly settings: Settings;
  readonly preserveSymlinks: boolean;
  layout: Layout;
  origins: Origins;
  private readonly observer: Observer;

  constructor(settings: Settings, preserveSymlinks: boolean, observer: Observer = {}, earlier?: Layout) {
    this.settings = settings;
    this.preserveSymlinks = preserveSymlinks;
    this.observer = observer;
    this.layout = new Layout(settings, preserveSymlinks, observer, earlier);
    this.origins = new Origins(this.layout, this.observer.carriers);
  }

  /** Takes a question in parts, so that a remembered answer allocates nothing. */
  resolve(specifier: string, importer: string | undefined, isRequire: boolean, isEntry: boolean): Outcome {
    const outcome = this.answer(specifier, importer, isRequire, isEntry);
    if (outcome.kind !== 'unresolved') return outcome;

    // Plugins write files during a build, so only the disk itself can make a failure final.
    const fresh = new Resolver(this.settings, this.preserveSymlinks, this.observer, this.layout);
    const confirmed = fresh.answer(specifier, importer, isRequire, isEntry);
    if (confirmed.kind !== 'unresolved') {
      this.layout = fresh.layout;
      this.origins = fresh.origins;
    }
    return confirmed;
  }

  /** Works the question out anew, noting each step. */
  trace({ specifier, importer, isRequire, isEntry }: Question): { outcome: Outcome; steps: Step[] } {
    const steps: Step[] = [];
    try {
      const lookup = new Lookup(this.layout, this.origins.of(importer), importer, isRequire, isEntry);
      lookup.trace = steps;
      return { outcome: resolveRequest(lookup, specifier), steps };
    } catch (error) {
      return { outcome: faultOutcome(error), steps };
    }
  }

  /** The manifest of an installed package. */
  findManifest(name: string, importer: string | undefined): Manifest | null {
    if (name === '' || isPath(name) || packageNameOf(name) !== name) return null;
    const lookup = new Lookup(this.layout, this.origins.of(importer), importer, false, false);
    return nearestManifest(
      lookup,
      placesOf(lookup, name, baseOf(lookup, name, lookup.origin.directory)).roots
    );
  }

  /** The file behind a module id. Virtual and external ids have none. */
  fileOf(id: string): Node | undefined {
    if (!path.isAbsolute(id) || id.includes('\0')) return undefined;
    return this.layout.fs.nodeAt(this.origins.fileOf(id));
  }

  /** A resolver that knows nothing yet. */
  uncached(settings: Settings = this.settings): Resolver {
    return new Resolver(settings, this.preserveSymlinks, {}, this.layout);
  }

  /** Has the candidates that were missing checked again. */
  forgetMisses(): void {
    this.layout.fs.epoch++;
  }

  forget(file: string): void {
    forgetPath(this.layout.fs, file);
    this.origins = new Origins(this.layout, this.observer.carriers);
  }

  forgetAll(): void {
    this.layout = new Layout(this.settings, this.preserveSymlinks, this.observer, this.layout);
    this.origins = new Origins(this.layout, this.observer.carriers);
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
      const known =
        shared.recall(specifier, isRequire, fs.epoch) ?? origin.own.recall(specifier, isRequire, fs.epoch);
      if (known !== undefined) return known;

      const { misses } = fs;
      const lookup = new Lookup(this.layout, origin, importer, isRequire, isEntry);
      const outcome = resolveRequest(lookup, specifier);
      if (outcome.kind === 'file') {
        this.origins.noteAnswer(outcome);
        this.observer.onFile?.(outcome, specifier, importer);
      }
      if (outcome.kind !== 'unresolved' && origin.hasImporter && !lookup.isPersonal) {
        // Browser keys are matched from the importer's own folder.
        const memos = origin.packageMap && mayMatch(origin.packageMap, specifier) ? origin.own : shared;
        memos.remember(specifier, isRequire, outcome, fs.misses === misses ? undefined : fs.epoch);
      }
      return outcome;
    } catch (error) {
      return faultOutcome(error);
    }
  }
}
