// Which of the noted failures a host's warning, error or module graph is about.
import path from 'node:path';
import type { RollupLog } from 'rollup';
import { relativePath } from '../../fs/paths.js';
import { COMMONJS_PLUGIN, externalProxyOf } from '../../host/commonjs.js';
import type { Host } from '../../host/host.js';
import type { ModuleGraph } from '../../host/module-graph.js';
import { isOptionalImport } from '../../resolver/run-time.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin, isPath } from '../../resolver/specifier.js';
import type { Failure, Failures } from './notes.js';

/** Rollup 2 has names of its own for these. */
type HostLog = RollupLog & { source?: string; importer?: string };

function spellingsOf(id: string): string[] {
  return path.isAbsolute(id) ? [id, relativePath('', id)] : [id];
}

/** The failures behind a log that names an import and its importer. */
export function failuresBehindLog(failures: Failures, log: HostLog): Failure[] {
  const importerId = log.id ?? log.importer;
  const candidates = failures.get(log.exporter ?? log.source ?? '') ?? [];
  // The commonjs plugin moves a failed `require()` into a virtual module.
  const required = importerId?.includes('\0') ? candidates.filter(({ request }) => request.isRequire) : [];
  if (required.length > 0) return required;
  const isImporter = (id: string | undefined): boolean =>
    id === importerId ||
    (log.id === undefined && id !== undefined && spellingsOf(id).includes(importerId ?? ''));
  const imported = candidates.findLast((failure) => isImporter(failure.importerId));
  return imported ? [imported] : [];
}

/** The failures behind an error: an import that was not resolved, or an id that we or the alias plugin gave in vain. */
export function failuresBehindError(all: Failures, error: HostLog): Failure[] {
  if (error.code === 'UNRESOLVED_IMPORT' && error.exporter !== undefined)
    return failuresBehindLog(all, error);
  const { message } = error;
  const isAboutResolving = /(?:not|failed to) resolve/i.test(message);
  const isAboutLoading = /not load|ENOENT|EISDIR/.test(message);
  const mentions = (id: string): boolean =>
    spellingsOf(id).some((text) => {
      const forms = isAboutLoading ? [`'${text}'`, `load ${text} `, `load ${text}:`, `load ${text}\n`] : [];
      if (isAboutResolving) forms.push(`"${text}"`, `'${text}'`, `module ${text}`, `(${text})`);
      return forms.some((form) => message.includes(form));
    });
  return [...all].flatMap(([specifier, failures]) => {
    const withTarget = failures.findLast(
      ({ outcome }) => outcome.absentTarget && mentions(outcome.absentTarget.id)
    );
    return withTarget ?? (mentions(specifier) ? failures.slice(-1) : []);
  });
}

/** Whether a failure is an import of the build, and no mere probe. */
function isInGraph(graph: ModuleGraph, { importerId, request }: Failure): boolean {
  const imported = importerId === undefined ? [] : graph.importsOf(importerId);
  return imported.includes(request.specifier) || imported.includes(externalProxyOf(request.specifier));
}

/** The failures of which no warning has told by the build's end. */
export function failuresWithoutWarning(graph: ModuleGraph, host: Host, failures: Failures): Failure[] {
  return [...failures.values()].flat().filter((failure) => {
    const { specifier, isRequire } = failure.request;
    // The commonjs plugin retries a refused `require()` as an import, which may hide the failure.
    if (failure.outcome.cause.reason === 'map') return isRequire && graph.has(externalProxyOf(specifier));
    // Rolldown warns only after `buildEnd`, and built-ins are to share one log.
    return host.isRolldown && isBuiltin(specifier) && isInGraph(graph, failure);
  });
}

/** The failures that the bundle would import as they are written. */
export function failuresInGraph(graph: ModuleGraph, host: Host, all: Failures): Failure[] {
  const retries = !host.isRolldown && host.plugins.some(({ name }) => name === COMMONJS_PLUGIN);
  return [...all].flatMap(([specifier, failures]) => {
    // The retry of a failed `require()` may succeed.
    if (retries && !failures.some(({ isLeftUnresolved, request }) => isLeftUnresolved && !request.isRequire))
      return [];
    return failures.filter(
      (failure) => failure.importerId !== externalProxyOf(specifier) && isInGraph(graph, failure)
    );
  });
}

/** Those that `unresolved: 'error'` forbids: nobody has chosen to leave them external. */
export function findForbidden(resolver: Resolver, failures: readonly Failure[]): Failure[] {
  return failures.filter(({ isLeftUnresolved, request: { specifier, importer } }) => {
    if (!isLeftUnresolved || isPath(specifier)) return false;
    if (isBuiltin(specifier)) return resolver.settings.platform === 'browser';
    return !isOptionalImport(resolver, { specifier, importer });
  });
}
