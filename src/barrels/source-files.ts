import path from 'node:path';
import { isFatalError } from '../fs/fatal-error.js';
import type { IsExternal } from '../host/host.js';
import type { Manifest } from '../package/manifest.js';
import { external, type FileOutcome, type Outcome } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { type ModuleInterface, readInterface } from './module-interface.js';

const JAVASCRIPT = /\.[cm]?js$/;
const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const DATA = /\.(?:json|css|less|s[ac]ss|styl|svg|png|jpe?g|gif|webp|avif|woff2?|ttf|wasm|node|txt)$/;
const COMPILED_EXTENSIONS = ['.ts', '.tsx', '.jsx', '.mts'];

/**
 * Modules as they are on the disk, and where our own resolver leads their imports. Asking the host would not do:
 * the commonjs plugin loads every module that it sees resolved.
 * https://github.com/rollup/plugins/blob/master/packages/commonjs/src/resolve-id.js
 */
export class SourceFiles {
  /** The files that were read and that nobody has been asked to watch yet. */
  readonly unwatched: string[] = [];
  private readonly interfaces: Map<string, ModuleInterface | undefined> = new Map();
  private readonly outcomes: Map<string | undefined, Map<string, Outcome>> = new Map();
  private readonly reached: Map<string, Set<string>> = new Map();
  private forCompiled: Resolver | undefined = undefined;

  constructor(
    readonly resolver: Resolver,
    readonly isExternal: IsExternal | undefined
  ) {}

  /** Undefined for data, and for what cannot be read. */
  interfaceOf(file: string): ModuleInterface | undefined {
    if (!this.interfaces.has(file)) {
      const text = DATA.test(file) ? undefined : this.read(file);
      const module = text === undefined ? undefined : readInterface(text, JAVASCRIPT.test(file));
      // The compiler of a component file, such as a .vue one, adds exports.
      this.interfaces.set(
        file,
        module && !SCRIPT.test(file) ? { ...module, hasKnownExports: false } : module
      );
    }
    return this.interfaces.get(file);
  }

  resolve(specifier: string, importer: string | undefined): Outcome {
    const known = this.outcomes.get(importer) ?? new Map<string, Outcome>();
    this.outcomes.set(importer, known);
    const outcome = known.get(specifier) ?? this.resolveAnew(specifier, importer);
    known.set(specifier, outcome);
    return outcome;
  }

  /** The files that a file imports statically. */
  importsOf(file: string): FileOutcome[] {
    const sources = [...(this.interfaceOf(file)?.imports.keys() ?? [])];
    return sources.map((source) => this.resolve(source, file)).filter((outcome) => outcome.kind === 'file');
  }

  packageOf(file: string): Manifest | null {
    const { layout } = this.resolver;
    return layout.packageOf(layout.fs.nodeAt(path.dirname(file)));
  }

  /** The files of its own package that a file would load. */
  reachedFrom(file: string): ReadonlySet<string> {
    let files = this.reached.get(file);
    if (files === undefined) {
      const home = this.packageOf(file);
      this.reached.set(file, (files = new Set([file])));
      for (const next of files)
        for (const { path: other } of this.importsOf(next))
          if (!files.has(other) && this.packageOf(other) === home) files.add(other);
    }
    return files;
  }

  private read(file: string): string | undefined {
    const { fs } = this.resolver.layout;
    this.unwatched.push(file);
    try {
      return fs.readCode(fs.nodeAt(file));
    } catch (error) {
      // The host reports it, if it needs the file.
      if (isFatalError(error)) return undefined;
      throw error;
    }
  }

  private resolveAnew(specifier: string, importer: string | undefined): Outcome {
    const isEntry = importer === undefined;
    if (!isEntry && this.isExternal?.(specifier, importer, false)) return external(specifier, 'externals');
    const request = { specifier, importer, isRequire: false, isEntry };
    let outcome = this.resolver.resolve(request);
    if (outcome.kind === 'unresolved' && outcome.cause.reason === 'no-file') {
      // A plugin that compiles TypeScript finds such files by itself.
      const extensions = [...this.resolver.settings.extensions, ...COMPILED_EXTENSIONS];
      outcome = (this.forCompiled ??= this.resolver.variant({ extensions })).resolve(request);
    }
    const isLeftOut = outcome.kind === 'file' && !isEntry && this.isExternal?.(outcome.path, importer, true);
    return isLeftOut ? external(specifier, 'externals') : outcome;
  }
}
