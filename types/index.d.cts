import api = require('./api.cjs');

declare function plugin(...options: Parameters<typeof api.nodeResolve>): api.NodeResolvePlugin;
declare namespace plugin {
  import createResolver = api.createResolver;
  import DEFAULTS = api.DEFAULTS;
  import nodeResolve = api.nodeResolve;
  import PackageInfo = api.PackageInfo;
  import RollupNodeResolveOptions = api.RollupNodeResolveOptions;
  export {
    createResolver,
    DEFAULTS,
    nodeResolve,
    nodeResolve as default,
    PackageInfo,
    RollupNodeResolveOptions
  };
}
export = plugin;
