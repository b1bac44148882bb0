// Collects what is known of a build at one moment. Rules read nothing else, but for the disk through a verifier.
import type { NormalizedOutputOptions, OutputChunk, PluginContext, RollupLog } from 'rollup';
import type { Host } from '../../host/host.js';
import type { Parse } from '../../syntax/tree.js';
import type { Resolver } from '../../resolver/resolver.js';
import type { Finding } from '../fixes/finding.js';
import type { Verifier } from '../fixes/verifier.js';
import {
  failuresBehindError,
  failuresBehindLog,
  failuresInGraph,
  failuresWithoutWarning,
  findForbidden
} from './failures-behind-logs.js';
import { ModuleGraph } from '../../host/module-graph.js';
import type { Failure, LeftOutImport, Notes } from './notes.js';
import type { Observations } from './observations.js';

export type Output = Pick<NormalizedOutputOptions, 'format' | 'globals' | 'paths' | 'preserveModules'> & {
  /** Rolldown has none. */
  readonly interop?: (id: string) => unknown;
  readonly chunks: readonly OutputChunk[];
};

export interface Moment {
  /** A 'warning' is one of an unresolved import. */
  readonly when: 'start' | 'warning' | 'error' | 'end' | 'output';
  /** The host's warning or error. */
  readonly problem?: RollupLog;
  readonly output?: Output;
  /** At the start: whether the plugin stands in Vite's `build.rollupOptions.plugins`. */
  readonly isMisplaced?: boolean;
  /** On the output: whether advice on failures has waited for the format. */
  readonly isAwaited?: boolean;
}

export interface Build {
  readonly host: Host;
  readonly resolver: Resolver;
  readonly notes: Readonly<Notes>;
  readonly observations: Readonly<Observations>;
}

export interface Facts extends Moment, Build {
  /** The failed imports that the host has complained of. */
  readonly failures: readonly Failure[];
  /** The failed imports that `unresolved: 'error'` forbids. */
  readonly forbidden: readonly Failure[];
  /** On the output: the imports that `externals` has left out of it. */
  readonly leftOut: readonly LeftOutImport[];
  readonly formats: readonly string[];
  readonly graph: ModuleGraph;
  readonly parse: Parse;
}

export type Rule = (facts: Facts, verifier: Verifier) => readonly Finding[];

function failuresAt(
  graph: ModuleGraph,
  { host, notes: { failures, warnings } }: Build,
  { when, problem }: Moment
): Failure[] {
  if (when === 'start') return [];
  if (when === 'warning') return failuresBehindLog(failures, problem as RollupLog);
  const earlier = [
    ...warnings.flatMap((warning) => failuresBehindLog(failures, warning)),
    ...failuresWithoutWarning(graph, host, failures)
  ];
  return [
    ...(problem ? failuresBehindError(failures, problem) : []),
    ...(host.diagnostics === 'logs' ? earlier : [])
  ];
}

export function collectFacts(context: PluginContext, build: Build, moment: Moment): Facts {
  const { host, notes, resolver } = build;
  const { when, output } = moment;
  const graph = new ModuleGraph(resolver.layout, context, output?.chunks);
  const all = [...new Set(failuresAt(graph, build, moment))];
  // A strict build lists these in the error at its end.
  const listed = new Set(when === 'error' ? [] : findForbidden(resolver, all));
  const isStrict = when === 'end' && resolver.settings.unresolved === 'error';
  const imported = graph.importsOfChunks;
  return Object.freeze({
    ...build,
    ...moment,
    failures: all.filter((failure) => !failure.isReported && !listed.has(failure)),
    forbidden: isStrict ? findForbidden(resolver, failuresInGraph(graph, host, notes.failures)) : [],
    formats: [...(host.config?.outputs.map(({ format }) => format ?? 'es') ?? []), ...notes.formats],
    leftOut: (output ? notes.leftOut : []).filter(
      ({ outcome, request: { importer } }) =>
        importer && (imported.has(outcome.id) || graph.isBundled(importer))
    ),
    graph,
    parse: (code, options) => context.parse(code, options)
  } satisfies Facts);
}
