// Which plugins a build will need for the files that it has yet to load.
import { SCRIPT_EXTENSION } from '../../fs/paths.js';
import { findSources } from '../../syntax/module-syntax.js';
import type { Host } from '../../host/host.js';
import type { FileOutcome, Outcome, ResolveRequest } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import type { Fix } from './fix.js';

const MAX_REQUESTS = 3000;

export interface Followed {
  readonly request: ResolveRequest;
  readonly outcome: Outcome;
  /** Whether the file is one that only a plugin can read. */
  readonly needs?: 'commonjs' | 'json';
}

/** These imports, and the imports and `require()` calls behind them. */
export function followImports(
  host: Host | undefined,
  resolver: Resolver,
  starts: readonly ResolveRequest[]
): Followed[] {
  const [requests, read] = [[...starts], new Set<string>()];
  const found: Followed[] = [];
  for (const request of requests) {
    const { specifier, importer } = request;
    if (importer !== undefined && host?.isExternal?.(specifier, importer, false)) continue;
    const outcome = resolver.resolve(request);
    const isNew =
      outcome.kind === 'file' &&
      SCRIPT_EXTENSION.test(outcome.path) &&
      read.size < read.add(outcome.path).size;
    const isJson = isNew && outcome.path.endsWith('.json');
    const { sources = [], isCommonjs } =
      (isNew && !isJson && findSources(resolver.layout.fs.readCode(outcome.found.node) ?? '')) || {};
    found.push({ request, outcome, needs: isJson ? 'json' : isCommonjs ? 'commonjs' : undefined });
    for (const { source, kind } of requests.length < MAX_REQUESTS ? sources : [])
      requests.push({
        specifier: source,
        importer: (outcome as FileOutcome).path,
        isRequire: kind === 'require',
        isEntry: false
      });
  }
  return found;
}

/** `known` is one that the build has failed without. */
export function pluginsFor(host: Host | undefined, found: readonly Followed[], known?: string): Fix[] {
  return (['commonjs', 'json'] as const)
    .filter(
      (name) => name === known || (host?.lacksPlugin(name) && found.some(({ needs }) => needs === name))
    )
    .map((name) => ({ kind: 'add-plugin', name }));
}
