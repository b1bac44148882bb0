import type { PluginContext, RollupLog } from 'rollup';
import * as explain from '../../diagnostics/index.js';
import { isOptionalFor } from '../../package/manifest.js';
import { NOT_FOUND } from '../../resolver/outcome.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import type { HostContext } from '../context.js';
import type { Failure, Findings } from './build-record.js';
import type { Host } from '../lifecycle/host.js';
import type { View } from '../lifecycle/view.js';
import { culpritsOfError, culpritsOfLog, isInGraph, refusedRequires, wrapperOf } from './culprits.js';
import { reviewBundle } from './review.js';

export interface Chunk {
  modules: Record<string, { renderedLength: number }>;
}

/** Trouble in wording advice must not fail a build. */
function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function append(log: RollupLog & { stack?: string }, text: string): void {
  const { message, stack } = log;
  if (message.includes(text)) return;
  log.message = `${message}\n  ${text}`;
  // Node prints an uncaught error by its stack.
  if (stack !== undefined) log.stack = stack.replace(message, () => log.message);
}

/** Gives the advice of one build, once the host has shown that it is wanted, and where the caller takes it. */
export class Advisor {
  private readonly host: Host;
  private readonly findings: Findings;
  private readonly view: View;
  private readonly known: Map<string, explain.Advice> = new Map();
  private readonly given: Set<string> = new Set();
  /** Held back, to be told in one log. */
  private readonly builtins: Failure[] = [];
  /** For a host that tells only later which of them it has kept. */
  private modules: explain.GraphModule[] | undefined = undefined;
  private cachedTrial: explain.Trial | undefined = undefined;

  constructor(host: Host, findings: Findings, view: View) {
    this.host = host;
    this.findings = findings;
    this.view = view;
  }

  explainWarning(warning: RollupLog): void {
    attempt(() => {
      // A strict build lists its accidents in the error at its end.
      for (const failure of culpritsOfLog(this.findings, warning))
        if (!this.isAccident(failure)) this.deliver(failure, warning);
    });
  }

  explainError(context: PluginContext, error: RollupLog): void {
    if (this.host.advice === 'hidden') return;
    const { message } = error;
    attempt(() => {
      for (const failure of culpritsOfError(this.findings, error)) this.deliver(failure, error);
      if (error.code === 'MISSING_EXPORT') this.explainMissingExport(context, error);
      for (const problem of this.findings.ignoredConfigs) {
        if (this.host.advice === 'inside' && error.message !== message) append(error, `${problem}.`);
        else if (!message.includes(problem)) this.tell(context, explain.describeIgnoredConfig(problem));
      }
      this.tellHeld(context);
    });
    const added = error.message.slice(message.length).trim();
    if (added !== '' && !this.host.sharesErrors) throw Object.assign(new Error(added), { stack: added });
  }

  review(context: PluginContext): void {
    const { duplicates, unresolved } = this.view.resolver.settings;
    if (this.host.advice === 'logs') {
      attempt(() => {
        this.tellHeld(context);
        const configs = [...this.findings.ignoredConfigs].map(explain.describeIgnoredConfig);
        for (const log of [...configs, ...reviewBundle(context, this.view.resolver, this.findings)])
          this.tell(context, log);
      });
    }
    if (unresolved === 'error') this.refuseAccidents(context);
    if (duplicates === 'ignore') return;
    const modules = [...context.getModuleIds()].flatMap((id) => context.getModuleInfo(id) ?? []);
    if (this.host.knowsTreeShaking) this.reportDuplicates(context, modules);
    else
      this.modules = modules.map(({ id, importers, dynamicImporters, isExternal }) => ({
        id,
        importers,
        dynamicImporters,
        isExternal
      }));
  }

  reviewChunks(context: PluginContext, chunks: () => Chunk[]): void {
    const { modules } = this;
    if (modules === undefined) return;
    this.modules = undefined;
    const rendered = chunks().flatMap((chunk) =>
      Object.entries(chunk.modules).filter(([, module]) => module.renderedLength > 0)
    );
    const kept = new Set(rendered.map(([id]) => id));
    this.reportDuplicates(
      context,
      modules.map((module) => ({ ...module, isIncluded: kept.has(module.id) }))
    );
  }

  private get trial(): explain.Trial {
    const { isExternal, config } = this.host;
    return (this.cachedTrial ??= new explain.Trial(this.view.resolver, {
      isExternal: (specifier, importer) => Boolean(isExternal?.(specifier, importer, false)),
      hostHasFileSystem: config?.hasFileSystem
    }));
  }

  /** Working advice out is the costly part, and the importers of one package fail alike. */
  private adviceFor({ question, outcome }: Failure): explain.Advice {
    const { specifier, importer, isRequire } = question;
    const { directory, governance } = this.view.resolver.origins.of(importer);
    const place = isPath(specifier) ? directory : (this.view.resolver.layout.scopeOf(directory) ?? undefined);
    const key = [specifier, isRequire, place?.path, governance?.config, outcome.cause.reason].join('\0');
    const advice = this.known.get(key) ?? explain.adviseOnFailure(this.trial, question, outcome);
    this.known.set(key, advice);
    return advice;
  }

  private deliver(failure: Failure, log: RollupLog | undefined): void {
    const { cause } = failure.outcome;
    if (this.host.advice === 'hidden' || failure.isExplained) return;
    if (cause.reason === 'broken-manifest') this.findings.brokenManifests.delete(cause.manifest.path);
    if (this.host.advice === 'inside') {
      if (log !== undefined) append(log, this.adviceFor(failure).body);
    } else if (cause.reason === 'no-package' && isBuiltin(failure.question.specifier)) {
      this.builtins.push(failure);
    } else {
      this.tellFailure(failure);
    }
  }

  private tellFailure(failure: Failure): void {
    const { log, body } = this.adviceFor(failure);
    this.tell(
      failure.context,
      log,
      `${isPath(failure.question.specifier) ? '' : failure.question.specifier}\0${body}`
    );
  }

  private tellHeld(context: PluginContext): void {
    for (const failure of refusedRequires(context, this.findings))
      if (!this.isAccident(failure)) this.deliver(failure, undefined);
    if (this.host.warnsLate) {
      const turnedDown = [...this.findings.failures].flatMap(([specifier, failures]) =>
        isBuiltin(specifier) ? failures : []
      );
      for (const failure of turnedDown) if (isInGraph(context, failure)) this.deliver(failure, undefined);
    }
    this.tellBuiltins(context);
  }

  private tellBuiltins(context: PluginContext): void {
    const failures = this.builtins.splice(0);
    const questions = failures.map(({ question }) => question);
    const [first] = failures;
    if (first === undefined) return;
    if (questions.every(({ specifier }) => specifier === first.question.specifier))
      return this.tellFailure(first);
    const diagnosis = explain.diagnoseBuiltins(this.trial, questions);
    this.tell(context, explain.adviceOf(NOT_FOUND, `${diagnosis.cause}:`, diagnosis.cause, diagnosis).log);
  }

  private tell(context: HostContext, log: explain.Log, key: string = log.message): void {
    if (this.host.advice !== 'logs' || this.given.has(key)) return;
    this.given.add(key);
    // The host adds to a log that it is given.
    context.info?.({ ...log });
  }

  private explainMissingExport(context: PluginContext, error: RollupLog): void {
    const choice = this.findings.browserChoices.find(({ outcome }) => outcome.path === error.exporter);
    const diagnosis = choice && explain.diagnoseMissingExport(this.trial, choice);
    if (diagnosis === undefined) return;
    const { log, body } = explain.adviceOf(
      'BROWSER_FILE_NOT_A_MODULE',
      `${diagnosis.cause}.`,
      `${diagnosis.cause}.`,
      diagnosis
    );
    if (this.host.advice === 'inside') append(error, body);
    else this.tell(context, log);
  }

  private isAccident({ isOrphan, question }: Failure): boolean {
    if (!isOrphan || isBuiltin(question.specifier) || isPath(question.specifier)) return false;
    const { layout, origins } = this.view.resolver;
    const manifest = layout.packageOf(origins.of(question.importer).directory);
    return manifest === null || !isOptionalFor(manifest, packageNameOf(question.specifier));
  }

  private refuseAccidents(context: PluginContext): void {
    const messages = new Set<string>();
    for (const [specifier, failures] of this.findings.failures) {
      // The commonjs plugin retries a failed `require()` from a virtual module, and that may succeed.
      const isLeftOut =
        failures.some((failure) => failure.isOrphan && !failure.question.isRequire) ||
        !this.host.wrapsCommonjs;
      const isRetry = ({ importerId }: Failure): boolean => importerId === wrapperOf(specifier);
      for (const failure of isLeftOut ? failures : []) {
        if (isRetry(failure) || !this.isAccident(failure) || !isInGraph(context, failure)) continue;
        messages.add(
          attempt(() => this.adviceFor(failure).log.message) ?? `Could not resolve import "${specifier}".`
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

  private reportDuplicates(context: PluginContext, modules: readonly explain.GraphModule[]): void {
    const { resolver } = this.view;
    const logs = explain.findDuplicates(resolver, modules, this.findings.exported);
    const [first] = logs;
    if (first !== undefined && resolver.settings.duplicates === 'error') {
      context.error({ ...first, message: logs.map(({ message }) => message).join('\n') });
    }
    for (const log of logs) context.warn(log);
  }
}
