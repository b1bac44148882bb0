// Collects what is known of a build at one moment. Rules read nothing else, but for the disk through a verifier.
import type { NormalizedOutputOptions, OutputChunk, PluginContext, RollupLog } from 'rollup';
import type { Host } from '../../host/host.js';
import type { Parse } from '../../syntax/tree.js';
import type { Resolver } from '../../resolver/resolver.js';
import type { Finding } from '../fixes/finding.js';
import type { Runtime, Verifier } from '../fixes/verifier.js';
import {
  failuresBehindError,
  failuresBehindLog,
  failuresInGraph,
  failuresWithoutWarning,
  findForbidden
} from './failures-behind-logs.js';
import { ModuleGraph, withoutAttributes } from '../../host/module-graph.js';
import type { Settings } from '../../options/settings.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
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
  readonly isFirstOutput?: boolean;
}

/** What a build knows without any work, and so all that a rule's trigger may read. */
export interface Signs extends Moment {
  readonly host: Host;
  readonly settings: Settings;
  readonly notes: Readonly<Notes>;
  readonly observations: Readonly<Observations>;
  moduleIds(): string[];
}

export interface Facts extends Signs {
  readonly resolver: Resolver;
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

/** `verifierFor` gives the verifier that the build would have if it ran elsewhere. */
export type Rule = (
  facts: Facts,
  verifier: Verifier,
  verifierFor: (runtime?: Runtime) => Verifier
) => readonly Finding[];

function failuresAt(
  graph: ModuleGraph,
  { host, notes: { failures, warnings }, when, problem }: Signs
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

export function collectFacts(context: PluginContext, signs: Signs, resolver: Resolver): Facts {
  const { host, notes, when, output } = signs;
  const graph = new ModuleGraph(resolver.layout, context, output?.chunks);
  const all = [...new Set(failuresAt(graph, signs))];
  // A strict build lists these in the error at its end.
  const listed = new Set(when === 'error' ? [] : findForbidden(resolver, all));
  const isStrict = (when === 'end' || when === 'output') && resolver.settings.unresolved === 'error';
  const imported = graph.importsOfChunks;
  return Object.freeze({
    ...signs,
    resolver,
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

/** The imports that the bundle leaves to built-ins, though no option has asked for that. */
export function unchosenBuiltins(facts: Facts): ResolveRequest[] {
  const { warnOnShadowedPackage, importConditions } = facts.resolver.settings;
  if (!warnOnShadowedPackage || importConditions.has('node')) return [];
  return [...facts.observations.builtinImports.values()].filter(
    ({ specifier, importer = '' }) => facts.graph.has(specifier) && facts.graph.has(importer)
  );
}

/** The file that Rollup could not parse, or in which it has missed an export. */
export function failedFileOf({ problem }: Moment): string | undefined {
  // The commonjs plugin parses first, and Rollup wraps its error.
  const code = problem?.pluginCode ?? problem?.code;
  const id =
    code === 'PARSE_ERROR'
      ? (problem?.loc?.file ?? problem?.id)
      : code === 'MISSING_EXPORT' && problem?.exporter;
  return id ? withoutAttributes(id) : undefined;
}
