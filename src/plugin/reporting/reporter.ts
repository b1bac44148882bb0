import type { PluginContext, RollupLog } from 'rollup';
import * as diagnostics from '../../diagnostics/index.js';
import { isOptionalFor } from '../../package/manifest.js';
import { NOT_FOUND } from '../../resolver/outcome.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import type { HostContext } from '../context.js';
import type { Failure, Failures } from './failures.js';
import type { Host } from '../lifecycle/host.js';
import type { Observations } from './observations.js';
import type { Resolver } from '../../resolver/resolver.js';
import { culpritsOfError, culpritsOfLog, isInGraph, refusedRequires, wrapperOf } from './culprits.js';
import { type Chunk, graphModulesOf } from './graph-modules.js';
import { reviewBundle } from './review.js';
import { withDiagnostics } from './wording.js';

function append(log: RollupLog & { stack?: string }, text: string): void {
  const { message, stack } = log;
  if (message.includes(text)) return;
  log.message = `${message}\n  ${text}`;
  // Node prints an uncaught error by its stack.
  if (stack !== undefined) log.stack = stack.replace(message, () => log.message);
}

/** Gives the diagnostics of one build, once the host has shown that they are wanted, and where the caller takes them. */
export class Reporter {
  private readonly known: Map<string, diagnostics.Diagnostic> = new Map();
  private readonly given: Set<string> = new Set();
  /** Held back, to be told in one log. */
  private readonly builtins: Failure[] = [];
  private owesDuplicates: boolean = false;
  private cachedVerifier: diagnostics.Verifier | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly resolver: Resolver,
    private readonly failures: Failures,
    private readonly observations: Observations
  ) {}

  reportWarning(warning: RollupLog): void {
    withDiagnostics(() => {
      // A strict build lists its accidents in the error at its end.
      for (const failure of culpritsOfLog(this.failures, warning))
        if (!this.isAccident(failure)) this.deliver(failure, warning);
    });
  }

  reportError(context: PluginContext, error: RollupLog): void {
    if (this.host.diagnostics === 'hidden') return;
    const { message } = error;
    withDiagnostics(() => {
      for (const failure of culpritsOfError(this.failures, error)) this.deliver(failure, error);
      if (error.code === 'MISSING_EXPORT') this.reportMissingExport(context, error);
      for (const problem of this.observations.ignoredConfigs) {
        if (this.host.diagnostics === 'inside' && error.message !== message) append(error, `${problem}.`);
        else if (!message.includes(problem)) this.tell(context, diagnostics.describeIgnoredConfig(problem));
      }
      this.tellHeld(context);
    });
    const added = error.message.slice(message.length).trim();
    // Rolldown shows `buildEnd` a copy of the error, but passes on what that hook throws.
    if (added !== '' && this.host.isRolldown) throw Object.assign(new Error(added), { stack: added });
  }

  review(context: PluginContext): void {
    const { duplicates, unresolved } = this.resolver.settings;
    if (this.host.diagnostics === 'logs') {
      withDiagnostics(() => {
        this.tellHeld(context);
        const configs = [...this.observations.ignoredConfigs].map(diagnostics.describeIgnoredConfig);
        for (const log of [
          ...configs,
          ...reviewBundle(context, this.resolver, this.failures, this.observations)
        ])
          this.tell(context, log);
      });
    }
    if (unresolved === 'error') this.refuseAccidents(context);
    if (duplicates === 'ignore') return;
    // In Rolldown only the chunks tell what was tree-shaken.
    if (this.host.isRolldown) this.owesDuplicates = true;
    else this.reportDuplicates(context, graphModulesOf(context));
  }

  reviewChunks(context: PluginContext, chunks: () => Chunk[]): void {
    if (!this.owesDuplicates) return;
    this.owesDuplicates = false;
    this.reportDuplicates(context, graphModulesOf(context, chunks()));
  }

  private get verifier(): diagnostics.Verifier {
    const { isExternal, config } = this.host;
    return (this.cachedVerifier ??= new diagnostics.Verifier(this.resolver, {
      isExternal: (specifier, importer) => Boolean(isExternal?.(specifier, importer, false)),
      hostHasFileSystem: config?.hasFileSystem
    }));
  }

  /** Working one out is the costly part, and the importers of one package fail alike. */
  private diagnosticFor({ request, outcome }: Failure): diagnostics.Diagnostic {
    const { specifier, importer, isRequire } = request;
    const { directory, tsconfigScope } = this.resolver.originOf(importer);
    const place = isPath(specifier) ? directory : (this.resolver.layout.scopeOf(directory) ?? undefined);
    const key = [specifier, isRequire, place?.path, tsconfigScope?.config, outcome.cause.reason].join('\0');
    const diagnostic = this.known.get(key) ?? diagnostics.diagnoseFailure(this.verifier, request, outcome);
    this.known.set(key, diagnostic);
    return diagnostic;
  }

  private deliver(failure: Failure, log: RollupLog | undefined): void {
    const { cause } = failure.outcome;
    if (this.host.diagnostics === 'hidden' || failure.isReported) return;
    if (cause.reason === 'broken-manifest') this.observations.brokenManifests.delete(cause.manifest.path);
    if (this.host.diagnostics === 'inside') {
      if (log !== undefined) append(log, this.diagnosticFor(failure).body);
    } else if (cause.reason === 'no-package' && isBuiltin(failure.request.specifier)) {
      this.builtins.push(failure);
    } else {
      this.tellFailure(failure);
    }
  }

  private tellFailure(failure: Failure): void {
    const { log, body } = this.diagnosticFor(failure);
    this.tell(
      failure.context,
      log,
      `${isPath(failure.request.specifier) ? '' : failure.request.specifier}\0${body}`
    );
  }

  private tellHeld(context: PluginContext): void {
    for (const failure of refusedRequires(context, this.failures))
      if (!this.isAccident(failure)) this.deliver(failure, undefined);
    // Rolldown warns of unresolved imports only after `buildEnd`.
    if (this.host.isRolldown) {
      const turnedDown = [...this.failures].flatMap(([specifier, failures]) =>
        isBuiltin(specifier) ? failures : []
      );
      for (const failure of turnedDown) if (isInGraph(context, failure)) this.deliver(failure, undefined);
    }
    this.tellBuiltins(context);
  }

  private tellBuiltins(context: PluginContext): void {
    const failures = this.builtins.splice(0);
    const requests = failures.map(({ request }) => request);
    const [first] = failures;
    if (first === undefined) return;
    if (requests.every(({ specifier }) => specifier === first.request.specifier))
      return this.tellFailure(first);
    const diagnosis = diagnostics.diagnoseBuiltins(this.verifier, requests);
    this.tell(
      context,
      diagnostics.diagnosticOf(NOT_FOUND, `${diagnosis.cause}:`, diagnosis.cause, diagnosis).log
    );
  }

  private tell(context: HostContext, log: diagnostics.Log, key: string = log.message): void {
    if (this.host.diagnostics !== 'logs' || this.given.has(key)) return;
    this.given.add(key);
    // The host adds to a log that it is given.
    context.info?.({ ...log });
  }

  private reportMissingExport(context: PluginContext, error: RollupLog): void {
    const choice = [...this.observations.packageImports.values()].find(
      ({ outcome }) => this.resolver.settings.browser && outcome.path === error.exporter
    );
    const diagnosis = choice && diagnostics.diagnoseMissingExport(this.verifier, choice);
    if (diagnosis === undefined) return;
    const { log, body } = diagnostics.diagnosticOf(
      'BROWSER_FILE_NOT_A_MODULE',
      `${diagnosis.cause}.`,
      `${diagnosis.cause}.`,
      diagnosis
    );
    if (this.host.diagnostics === 'inside') append(error, body);
    else this.tell(context, log);
  }

  private isAccident({ isOrphan, request }: Failure): boolean {
    if (!isOrphan || isBuiltin(request.specifier) || isPath(request.specifier)) return false;
    const { resolver } = this;
    const manifest = resolver.layout.packageOf(resolver.originOf(request.importer).directory);
    return manifest === null || !isOptionalFor(manifest, packageNameOf(request.specifier));
  }

  private refuseAccidents(context: PluginContext): void {
    const messages = new Set<string>();
    for (const [specifier, failures] of this.failures) {
      // The commonjs plugin retries a failed `require()` from a virtual module, and that may succeed.
      const isLeftOut =
        failures.some((failure) => failure.isOrphan && !failure.request.isRequire) ||
        !this.host.wrapsCommonjs;
      const isRetry = ({ importerId }: Failure): boolean => importerId === wrapperOf(specifier);
      for (const failure of isLeftOut ? failures : []) {
        if (isRetry(failure) || !this.isAccident(failure) || !isInGraph(context, failure)) continue;
        messages.add(
          withDiagnostics(() => this.diagnosticFor(failure).log.message) ??
            `Could not resolve import "${specifier}".`
        );
      }
    }
    if (messages.size === 0) return;
    const opening = `${messages.size} ${messages.size === 1 ? 'import' : 'imports'} would be left external, and \`unresolved\` is 'error':`;
    context.error({
      message: [opening, ...[...messages].sort()].join('\n'),
      pluginCode: 'UNRESOLVED_IMPORTS'
    });
  }

  private reportDuplicates(context: PluginContext, modules: readonly diagnostics.GraphModule[]): void {
    const { resolver } = this;
    const logs = diagnostics.findDuplicates(new diagnostics.ModuleGraph(resolver.layout, modules), [
      ...this.observations.packageImports.values()
    ]);
    const [first] = logs;
    if (first !== undefined && resolver.settings.duplicates === 'error') {
      context.error({ ...first, message: logs.map(({ message }) => message).join('\n') });
    }
    for (const log of logs) context.warn(log);
  }
}
