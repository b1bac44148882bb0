import path from 'node:path';
import { isFault } from '../fs/fault.js';
import type { Settings } from '../options/settings.js';
import { Layout, type Observer } from './layout.js';
import { Lookup, type Step } from './lookup.js';
import { Origins } from './origins.js';
import { type Node, type Outcome, unresolved, type Unresolved } from './outcome.js';
import { resolveRequest } from './resolve-request.js';

export interface Question {
  specifier: string;
  importer: string | undefined;
  isRequire: boolean;
  isEntry?: boolean;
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

  constructor(settings: Settings, preserveSymlinks: boolean, observer: Observer = {}) {
    this.settings = settings;
    this.preserveSymlinks = preserveSymlinks;
    this.observer = observer;
    this.layout = new Layout(settings, preserveSymlinks, observer);
    this.origins = new Origins(this.layout);
  }

  resolve(specifier: string, importer: string | undefined, isRequire: boolean, isEntry: boolean): Outcome {
    const origin = this.origins.byImporter.get(importer);
    const memo = origin && (isRequire ? origin.requires : origin.imports).get(specifier);
    if (memo !== undefined && (memo.onlyInEpoch === undefined || memo.onlyInEpoch === this.layout.fs.epoch)) {
      return memo.outcome;
    }
    const outcome = this.answer(specifier, importer, isRequire, isEntry, undefined);
    if (outcome.kind !== 'unresolved') return outcome;

    // Plugins write files during a build, so only the disk itself can make a failure final.
    const fresh = this.uncached(this.settings, this.observer);
    const confirmed = fresh.answer(specifier, importer, isRequire, isEntry, undefined);
    if (confirmed.kind === 'unresolved') return confirmed;
    this.forgetAll();
    return this.answer(specifier, importer, isRequire, isEntry, undefined);
  }

  /** Works the question out anew, noting each step. */
  trace({ specifier, importer, isRequire, isEntry = false }: Question): { outcome: Outcome; steps: Step[] } {
    const steps: Step[] = [];
    return { outcome: this.answer(specifier, importer, isRequire, isEntry, steps), steps };
  }

  /** The file behind a module id. Virtual and external ids have none. */
  fileOf(id: string): Node | undefined {
    if (!path.isAbsolute(id) || id.includes('\0')) return undefined;
    return this.layout.fs.nodeAt(this.origins.fileOf(id));
  }

  /** A resolver that knows nothing yet. */
  uncached(settings: Settings = this.settings, observer: Observer = {}): Resolver {
    return new Resolver(settings, this.preserveSymlinks, observer);
  }

  /** Has the candidates that were missing checked again. */
  forgetMisses(): void {
    this.layout.fs.epoch++;
  }

  forgetAll(): void {
    this.layout = new Layout(this.settings, this.preserveSymlinks, this.observer);
    this.origins = new Origins(this.layout);
  }

  private answer(
    specifier: string,
    importer: string | undefined,
    isRequire: boolean,
    isEntry: boolean,
    trace: Step[] | undefined
  ): Outcome {
    try {
      const { fs } = this.layout;
      const origin = this.origins.of(importer);
      const memos = isRequire ? origin.requires : origin.imports;
      const memo = trace === undefined ? memos.get(specifier) : undefined;
      if (memo !== undefined && (memo.onlyInEpoch ?? fs.epoch) === fs.epoch) return memo.outcome;

      const lookup = new Lookup(this.layout, origin, isRequire);
      lookup.isEntry = isEntry;
      lookup.trace = trace;
      const { misses } = fs;
      const outcome = resolveRequest(lookup, specifier);
      if (outcome.kind !== 'unresolved' && origin.hasImporter) {
        memos.set(specifier, { outcome, onlyInEpoch: fs.misses === misses ? undefined : fs.epoch });
      }
      if (outcome.kind === 'file') this.observer.onFile?.(outcome, specifier, importer);
      return outcome;
    } catch (error) {
      return faultOutcome(error);
    }
  }
}
