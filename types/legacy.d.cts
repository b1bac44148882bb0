import api = require('./api.cjs');

declare function plugin(...options: Parameters<typeof api.legacyResolve>): api.NodeResolvePlugin;
declare namespace plugin {
  import nodeResolve = api.legacyResolve;
  import LegacyOptions = api.LegacyOptions;
  import NodeResolvePlugin = api.NodeResolvePlugin;
  export { nodeResolve, nodeResolve as default, LegacyOptions, NodeResolvePlugin };
}
export = plugin;
