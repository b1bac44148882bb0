import type { PluginContext, RollupLog } from 'rollup';
import { NOT_FOUND } from '../resolver/outcome.js';
import { isBuiltin, isPath } from '../resolver/specifier.js';
import type { Failure, Failures } from './noted-failures.js';
import type { Host } from '../host/host.js';
import type { Observations } from './observations.js';
import type { Resolver } from '../resolver/resolver.js';
import { reviewBrowserBundle } from './bundle/browser.js';
import { findDuplicates } from './bundle/duplicates.js';
import { diagnoseMissingExport } from './bundle/missing-export.js';
import { type Chunk, ModuleGraph } from './bundle/module-graph.js';
import { diagnoseNativeAddon } from './bundle/native-addon.js';
import { describeIgnoredConfig } from './bundle/notices.js';
import { diagnoseBuiltins } from './failures/builtins.js';
import { diagnoseFailure } from './failures/failure.js';
import { type Diagnostic, diagnosticOf } from './fixes/diagnostic.js';
import { stepsOf } from './fixes/fix.js';
import { Verifier } from './fixes/verifier.js';
import { describeAccidents, findAccidents, isAccident } from './accidents.js';
import {
  failuresBehindError,
  failuresBehindLog,
  isInGraph,
  refusedRequires
} from './failures-behind-logs.js';
import { platformOfFormats } from './formats.js';
import { reviewBundle, reviewPlatform } from './review.js';
import { byCause, causeOf, type FailedImport } from './shared-causes.js';
import { append, guarded, type Sink } from './sink.js';

const isRefusedBuiltin = ({ outcome, request }: Failure): boolean =>
  outcome.cause.reason !== 'map' && isBuiltin(request.specifier);

const leadsWithNode = ({ diagnosis }: Diagnostic): boolean =>
  diagnosis.fixes
    .slice(0, 1)
    .flatMap(stepsOf)
    .some((fix) => fix.kind === 'option' && fix.name === 'platform' && fix.value === 'node');

const offersPlatform = ({ diagnosis }: Diagnostic): boolean =>
  diagnosis.fixes.flatMap(stepsOf).some((fix) => fix.kind === 'option' && fix.name === 'platform');

/** Gives the diagnostics of one build, once the host has shown that they are wanted. */
export class Reporter {
  private readonly known: Map<string, Diagnostic> = new Map();
  /** Held back until the build ends, so that those with one cause share a log. */
  private readonly held: Failure[] = [];
  private hasEnded: boolean = false;
  /** Those of the config, and of the outputs so far. A script may name none before it calls `generate`. */
  private readonly formats: string[];
  /** Once one diagnostic leads with Node, the others do not lead to a browser. */
  private assumesNode: boolean = false;
  private hasAskedForPlatform: boolean = false;
  private owesDuplicates: boolean = false;
  private cachedVerifier: Verifier | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly sink: Sink,
    private readonly resolver: Resolver,
    private readonly failures: Failures,
    private readonly observations: Observations
  ) {
    this.formats = host.config?.outputs.map(({ format }) => format ?? 'es') ?? [];
  }

  reportWarning(warning: RollupLog): void {
    guarded(() => {
      // A strict build lists its accidents in the error at its end.
      for (const failure of failuresBehindLog(this.failures, warning))
        if (!isAccident(this.resolver, failure)) this.deliver(failure, warning);
    });
  }

  reportError(context: PluginContext, error: RollupLog): void {
    if (this.host.diagnostics === 'hidden') return;
    const { message } = error;
    guarded(() => {
      for (const failure of failuresBehindError(this.failures, error)) this.deliver(failure, error);
      this.reportBadFile(context, error);
      for (const problem of this.observations.ignoredConfigs) {
        if (this.host.diagnostics === 'inside' && error.message !== message) append(error, `${problem}.`);
        else if (!message.includes(problem)) this.sink.tell(context, () => describeIgnoredConfig(problem));
      }
      this.tellHeld(context, true);
    });
    const added = error.message.slice(message.length).trim();
    // Rolldown shows `buildEnd` a copy of the error, but passes on what that hook throws.
    if (added !== '' && this.host.isRolldown) throw Object.assign(new Error(added), { stack: added });
  }

  review(context: PluginContext): void {
    const { duplicates, unresolved } = this.resolver.settings;
    this.sink.tell(context, () => {
      this.tellHeld(context, this.formats.length > 0 || this.host.isRolldown);
      const configs = [...this.observations.ignoredConfigs].map(describeIgnoredConfig);
      return [...configs, ...reviewBundle(context, this.verifier, this.failures, this.observations)];
    });
    if (unresolved === 'error') this.refuseAccidents(context);
    if (duplicates === 'ignore') return;
    // In Rolldown only the chunks tell what was tree-shaken.
    if (this.host.isRolldown) this.owesDuplicates = true;
    else this.reportDuplicates(context);
  }

  reviewChunks(context: PluginContext, format: string, chunks: () => Chunk[]): void {
    this.formats.push(format);
    this.forgetDiagnostics();
    this.sink.tell(context, () => {
      this.tellHeld(context, true);
      // A failure may have led to the same advice, and so may an earlier output.
      if (this.hasAskedForPlatform) return [];
      const logs = reviewPlatform(context, this.verifier, this.observations, this.formats);
      this.hasAskedForPlatform = logs.length > 0;
      return logs;
    });
    // Vite defines globals in its own way, and a library or a cjs file goes through another bundler first.
    const { platform, externals } = this.resolver.settings;
    const isForPage = platform === 'browser' && !externals && platformOfFormats([format]) !== 'node';
    if (isForPage && !this.host.isVite)
      this.sink.tell(context, () => reviewBrowserBundle(context, this.verifier, chunks()));
    if (!this.owesDuplicates) return;
    this.owesDuplicates = false;
    this.reportDuplicates(context, chunks());
  }

  private get verifier(): Verifier {
    const { isExternal, config } = this.host;
    return (this.cachedVerifier ??= new Verifier(this.resolver, {
      isExternal: (specifier, importer) => Boolean(isExternal?.(specifier, importer, false)),
      hostHasFileSystem: config?.hasFileSystem,
      lacksPlugin: this.host.lacksPlugin,
      rollupMajor: this.host.rollupMajor,
      platform: platformOfFormats(this.formats) ?? (this.assumesNode ? 'node' : undefined),
      packageImports: () => this.observations.packageImports.values()
    }));
  }

  private forgetDiagnostics(): void {
    this.known.clear();
    this.cachedVerifier = undefined;
  }

  /** Working one out is the costly part, and the importers of one package fail alike. */
  private diagnosticFor({ request, outcome }: Failure): Diagnostic {
    const { specifier, importer, isRequire } = request;
    const { directory, tsconfigScope } = this.resolver.originOf(importer);
    const place = isPath(specifier) ? directory : (this.resolver.layout.scopeOf(directory) ?? undefined);
    const key = [specifier, isRequire, place?.path, tsconfigScope?.config, outcome.cause.reason].join('\0');
    const diagnostic = this.known.get(key) ?? diagnoseFailure(this.verifier, request, outcome);
    this.known.set(key, diagnostic);
    return diagnostic;
  }

  private deliver(failure: Failure, log: RollupLog | undefined): void {
    const { cause } = failure.outcome;
    if (this.host.diagnostics === 'hidden' || failure.isReported) return;
    // The failure's own log tells of these.
    if (cause.reason === 'broken-manifest') this.observations.brokenManifests.delete(cause.manifest.path);
    if (cause.reason === 'no-alias' && cause.targets.length === 0)
      for (const problem of this.observations.ignoredConfigs)
        if (problem.includes(`paths["${cause.pattern}"]`)) this.observations.ignoredConfigs.delete(problem);
    if (this.host.diagnostics === 'logs' && (!this.hasEnded || isRefusedBuiltin(failure))) {
      this.held.push(failure);
      return;
    }
    const failed = this.failedImportOf(failure);
    this.sink.explain(failure.context, log, failed.diagnostic, causeOf(failed));
  }

  private failedImportOf(failure: Failure): FailedImport {
    return { specifier: failure.request.specifier, diagnostic: this.diagnosticFor(failure) };
  }

  /** By cause. */
  private diagnosticsFor(failures: readonly Failure[]): Map<string, Diagnostic> {
    const others = failures.filter((failure) => !isRefusedBuiltin(failure));
    if (!this.assumesNode && others.some((failure) => leadsWithNode(this.diagnosticFor(failure)))) {
      this.assumesNode = true;
      this.forgetDiagnostics();
    }
    const diagnostics = byCause(
      this.verifier,
      others.map((failure) => this.failedImportOf(failure))
    );
    const builtins = failures.filter(isRefusedBuiltin);
    return builtins.length > 0 ? diagnostics.set('built-ins', this.diagnosticForAll(builtins)) : diagnostics;
  }

  /** Advice that offers `platform` waits for the output format, unless `isNow`. */
  private tellHeld(context: PluginContext, isNow: boolean): void {
    if (!this.hasEnded) this.holdUnannounced(context);
    this.hasEnded = true;
    const failures = this.held.splice(0);
    const waits = (failure: Failure): boolean =>
      !isNow && !isRefusedBuiltin(failure) && offersPlatform(this.diagnosticFor(failure));
    this.held.push(...failures.filter(waits));
    for (const [cause, diagnostic] of this.diagnosticsFor(failures.filter((failure) => !waits(failure)))) {
      this.hasAskedForPlatform ||= offersPlatform(diagnostic);
      this.sink.info(context, diagnostic.log, cause);
    }
  }

  /** The failures of which no warning has told by the build's end. */
  private holdUnannounced(context: PluginContext): void {
    // Rolldown warns of unresolved imports only after `buildEnd`.
    const all = this.host.isRolldown ? [...this.failures.values()].flat() : [];
    const builtins = all.filter((failure) => isRefusedBuiltin(failure) && isInGraph(context, failure));
    for (const failure of [...refusedRequires(context, this.failures), ...builtins])
      if (!isAccident(this.resolver, failure)) this.deliver(failure, undefined);
  }

  /** Several failures are all of built-ins, which one `fallback` mends. */
  private diagnosticForAll(failures: readonly Failure[]): Diagnostic {
    const [first] = failures as [Failure];
    const requests = failures.map(({ request }) => request);
    if (requests.every(({ specifier }) => specifier === first.request.specifier))
      return this.diagnosticFor(first);
    const diagnosis = diagnoseBuiltins(this.verifier, requests, true);
    return diagnosticOf(this.verifier, NOT_FOUND, diagnosis, `${diagnosis.cause}:`);
  }

  /** Explains an error of the host's about a file that did resolve. */
  private reportBadFile(context: PluginContext, error: RollupLog): void {
    const { binding = 'default', code, exporter, id = '', loc } = error;
    const addon = /^\0?(.*\.node)(?:\?|$)/.exec(loc?.file ?? id)?.[1];
    let diagnostic: Diagnostic | undefined;
    if (code === 'MISSING_EXPORT' && exporter)
      diagnostic = diagnoseMissingExport(this.verifier, exporter, binding);
    else if (addon !== undefined) diagnostic = diagnoseNativeAddon(this.verifier, addon);
    if (diagnostic !== undefined) this.sink.explain(context, error, diagnostic);
  }

  private refuseAccidents(context: PluginContext): void {
    const accidents = findAccidents(context, this.host, this.resolver, this.failures);
    if (accidents.length === 0) return;
    const specifiers = [...new Set(accidents.map(({ request }) => request.specifier))].sort();
    const diagnostics = guarded(() => [...this.diagnosticsFor(accidents).values()]) ?? [];
    context.error(describeAccidents(specifiers, diagnostics));
  }

  private reportDuplicates(context: PluginContext, chunks?: readonly Chunk[]): void {
    const { resolver } = this;
    const graph = new ModuleGraph(resolver.layout, context, chunks);
    const logs = findDuplicates(resolver, graph, [...this.observations.packageImports.values()]);
    const [first] = logs;
    if (first !== undefined && resolver.settings.duplicates === 'error') {
      context.error({ ...first, message: logs.map(({ message }) => message).join('\n') });
    }
    for (const log of logs) context.warn(log);
  }
}
