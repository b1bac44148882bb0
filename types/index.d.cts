import api = require('./api.cjs');

declare function plugin(...options: Parameters<typeof api.nodeResolve>): api.NodeResolvePlugin;
declare namespace plugin {
  import createResolver = api.createResolver;
  import DEFAULTS = api.DEFAULTS;
  import nodeResolve = api.nodeResolve;
  import ExternalsOptions = api.ExternalsOptions;
  import Importer = api.Importer;
  import NodeResolveApi = api.NodeResolveApi;
  import NodeResolvePlugin = api.NodeResolvePlugin;
  import PackageInfo = api.PackageInfo;
  import PackageOverride = api.PackageOverride;
  import Resolution = api.Resolution;
  import ResolutionNote = api.ResolutionNote;
  import ResolutionOptions = api.ResolutionOptions;
  import ResolverFileSystem = api.ResolverFileSystem;
  import ResolverOptions = api.ResolverOptions;
  import ResolverStats = api.ResolverStats;
  import RollupNodeResolveOptions = api.RollupNodeResolveOptions;
  import StandaloneResolver = api.StandaloneResolver;
  export {
    createResolver,
    DEFAULTS,
    nodeResolve,
    nodeResolve as default,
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
  };
}
export = plugin;
