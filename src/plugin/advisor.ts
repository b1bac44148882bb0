import path from 'node:path';
import type { PluginContext, RollupLog } from 'rollup';
import type { Log, Success } from '../explain/index.js';
import { ignoresLetterCase } from '../fs/letter-case.js';
import { isInside, isInstalled } from '../fs/paths.js';
import { loadExplain } from '../lazy.js';
import type { Manifest } from '../package/manifest.js';
import type { FileOutcome, Unresolved } from '../resolver/outcome.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin } from '../resolver/specifier.js';
import type { Call } from './other-outcomes.js';

interface Failure {
  call: Call;
  outcome: Unresolved;
}

function mentions(message: string, specifier: string): boolean {
  const spellings = [specifier, path.relative('', specifier).replaceAll('\\', '/')];
  return spellings.some((text) =>
    [`"${text}"`, `'${text}'`, `module ${text}`].some((form) => message.includes(form))
  );
}

/** Holds advice back until the build shows that it is wanted: many failed lookups are only probes. */
export class Advisor {
  private readonly failures: Map<string, Failure[]> = new Map();
  /** The imports that the project's own files make. */
  private readonly ownImports: Success[] = [];
  private readonly skippedNode: Success[] = [];
  private readonly brokenManifests: Map<string, Manifest> = new Map();
  private readonly given: Set<string> = new Set();

  noteFailure(call: Call, outcome: Unresolved): void {
    const { specifier } = call.question;
    const failures = this.failures.get(specifier) ?? [];
    failures.push({ call, outcome });
    this.failures.set(specifier, failures);
  }

  noteSuccess(outcome: FileOutcome, specifier: string, importer: string | undefined): void {
    if (importer !== undefined && !isInstalled(importer))
      this.ownImports.push({ outcome, specifier, importer });
    if (outcome.found.mapping?.skippedNode) this.skippedNode.push({ outcome, specifier, importer });
  }

  noteBrokenManifest(manifest: Manifest): void {
    this.brokenManifests.set(manifest.path, manifest);
  }

  /** The host has given up on an import. */
  confirm(specifier: string, importerId: string | undefined): void {
    const failures = this.failures.get(specifier) ?? [];
    // The commonjs plugin moves a failed `require()` into a virtual module.
    const required = importerId?.includes('\0') ? failures.filter(({ call }) => call.question.isRequire) : [];
    const imported = failures.filter(({ call }) => call.importerId === importerId).slice(-1);
    for (const failure of required.length > 0 ? required : imported) this.explain(failure);
  }

  /** The build has failed, perhaps over an import. */
  confirmError(error: RollupLog): void {
    if (error.exporter !== undefined) return this.confirm(error.exporter, error.id);
    for (const failure of [...this.failures.values()].flat()) {
      if (failure.outcome.promised && error.message.includes(failure.outcome.promised.id))
        this.explain(failure);
    }
    if (!/(?:not|failed to) resolve/i.test(error.message)) return;
    for (const [specifier, failures] of this.failures) {
      if (mentions(error.message, specifier)) this.explain(failures[failures.length - 1] as Failure);
    }
  }

  /** Advice about a bundle that was built. */
  review(context: PluginContext, resolver: Resolver): void {
    const isBundled = (id: string): boolean => Boolean(context.getModuleInfo(id));
    const bundled = (successes: Success[]): Success[] =>
      successes.filter(({ outcome }) => isBundled(outcome.path + outcome.suffix));
    const give = (logs: Log[]): void => {
      for (const log of logs) if (this.isNew(log.message)) context.info?.(log);
    };

    const [first] = this.ownImports;
    if (first !== undefined && ignoresLetterCase(first.outcome.path)) {
      give(loadExplain().findCaseMismatches(bundled(this.ownImports)));
    }

    const mayWantNode = this.skippedNode.length > 0 && !resolver.settings.browser;
    const builtins = mayWantNode ? [...context.getModuleIds()].filter(isBuiltin) : [];
    if (builtins.length > 0) give(loadExplain().adviseNodeCondition(bundled(this.skippedNode), builtins));

    for (const manifest of this.brokenManifests.values()) {
      const isUsed = [...context.getModuleIds()].some((id) =>
        isInside(path.normalize(id), manifest.directory.path)
      );
      if (isUsed) give([loadExplain().describeIgnoredManifest(manifest)]);
    }

    for (const { call, outcome } of [...this.failures.values()].flat()) {
      const { cause } = outcome;
      if (cause.reason === 'jail' && call.question.importer !== undefined && isBundled(cause.file.path)) {
        give([loadExplain().describeJailBreak(resolver, cause.file.path)]);
      }
    }
  }

  private explain({ call, outcome }: Failure): void {
    const { context, resolver, question } = call;
    if (context.info === undefined) return;
    if (outcome.cause.reason === 'broken-manifest') this.brokenManifests.delete(outcome.cause.manifest.path);
    // The importers of one folder fail alike, and working the advice out is the costly part.
    const folder = path.dirname(question.importer ?? '');
    if (!this.isNew([question.specifier, question.isRequire, folder].join('\0'))) return;
    const log = loadExplain().explainFailure(resolver, question, outcome);
    if (this.isNew(log.message.replace(` in ${question.importer}:`, ''))) context.info(log);
  }

  private isNew(key: string): boolean {
    return !this.given.has(key) && Boolean(this.given.add(key));
  }
}
