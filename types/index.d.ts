export { createResolver, DEFAULTS, nodeResolve, nodeResolve as default } from './api.cjs';
export type {
  ExternalsOptions,
  Importer,
  NodeResolveApi,
  NodeResolvePlugin,
  PackageInfo,
  PackageOverride,
  Resolution,
  ResolutionNote,
  ResolutionOptions,
  ResolverFileSystem,
  ResolverOptions,
  ResolverStats,
  RollupNodeResolveOptions,
  StandaloneResolver
} from './api.cjs';
