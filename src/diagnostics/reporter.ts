import type { PluginContext, RollupLog } from 'rollup';
import { NOT_FOUND } from '../resolver/outcome.js';
import { isBuiltin, isPath } from '../resolver/specifier.js';
import type { Failure, Failures } from './noted-failures.js';
import type { Host } from '../host/host.js';
import type { Observations } from './observations.js';
import type { Resolver } from '../resolver/resolver.js';
import { findDuplicates } from './bundle/duplicates.js';
import { diagnoseMissingExport } from './bundle/missing-export.js';
import { type Chunk, ModuleGraph } from './bundle/module-graph.js';
import { diagnoseNativeAddon } from './bundle/native-addon.js';
import { describeIgnoredConfig } from './bundle/notices.js';
import { diagnoseBuiltins } from './failures/builtins.js';
import { diagnoseFailure } from './failures/failure.js';
import { type Diagnostic, diagnosticOf } from './fixes/diagnostic.js';
import { Verifier } from './fixes/verifier.js';
import { findAccidents, isAccident } from './accidents.js';
import {
  failuresBehindError,
  failuresBehindLog,
  isInGraph,
  refusedRequires
} from './failures-behind-logs.js';
import { reviewBundle, reviewFormat } from './review.js';
import { append, guarded, type Sink } from './sink.js';

/** Gives the diagnostics of one build, once the host has shown that they are wanted. */
export class Reporter {
  private readonly known: Map<string, Diagnostic> = new Map();
  /** Held back, to be told in one log. */
  private readonly builtins: Failure[] = [];
  private owesDuplicates: boolean = false;
  private cachedVerifier: Verifier | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly sink: Sink,
    private readonly resolver: Resolver,
    private readonly failures: Failures,
    private readonly observations: Observations
  ) {}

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
      this.tellHeld(context);
    });
    const added = error.message.slice(message.length).trim();
    // Rolldown shows `buildEnd` a copy of the error, but passes on what that hook throws.
    if (added !== '' && this.host.isRolldown) throw Object.assign(new Error(added), { stack: added });
  }

  review(context: PluginContext): void {
    const { duplicates, unresolved } = this.resolver.settings;
    this.sink.tell(context, () => {
      this.tellHeld(context);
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
    this.sink.tell(context, () => reviewFormat(context, this.verifier, this.observations, format));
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
      packageImports: () => this.observations.packageImports.values()
    }));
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
    if (cause.reason === 'broken-manifest') this.observations.brokenManifests.delete(cause.manifest.path);
    const { specifier } = failure.request;
    if (this.host.diagnostics === 'logs' && cause.reason !== 'map' && isBuiltin(specifier)) {
      this.builtins.push(failure);
      return;
    }
    const diagnostic = this.diagnosticFor(failure);
    this.sink.explain(
      failure.context,
      log,
      diagnostic,
      `${isPath(specifier) ? '' : specifier}\0${diagnostic.body}`
    );
  }

  private tellHeld(context: PluginContext): void {
    for (const failure of refusedRequires(context, this.failures))
      if (!isAccident(this.resolver, failure)) this.deliver(failure, undefined);
    // Rolldown warns of unresolved imports only after `buildEnd`.
    if (this.host.isRolldown) {
      const turnedDown = [...this.failures].flatMap(([specifier, failures]) =>
        isBuiltin(specifier) ? failures : []
      );
      for (const failure of turnedDown)
        if (isInGraph(context, failure) && !isAccident(this.resolver, failure))
          this.deliver(failure, undefined);
    }
    if (this.builtins.length > 0) this.sink.info(context, this.diagnosticForAll(this.builtins.splice(0)).log);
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
    const builtins = accidents.filter(({ request }) => isBuiltin(request.specifier));
    const describe = (failures: Failure[]): string =>
      guarded(() => this.diagnosticForAll(failures).log.message) ??
      `Could not resolve import "${failures[0]?.request.specifier}".`;
    const messages = new Set(
      accidents.flatMap((failure) => (builtins.includes(failure) ? [] : describe([failure])))
    );
    const count = messages.size + new Set(builtins.map(({ request }) => request.specifier)).size;
    if (builtins.length > 0) messages.add(describe(builtins));
    if (messages.size === 0) return;
    const opening = `${count} ${count === 1 ? 'import' : 'imports'} would be left external, and \`unresolved\` is 'error':`;
    context.error({
      message: [opening, ...[...messages].sort()].join('\n'),
      pluginCode: 'UNRESOLVED_IMPORTS'
    });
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
