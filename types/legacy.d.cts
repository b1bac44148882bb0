import api = require('./api.cjs');

declare function plugin(...options: Parameters<typeof api.legacyResolve>): api.NodeResolvePlugin;
declare namespace plugin {
  import nodeResolve = api.legacyResolve;
  export { nodeResolve, nodeResolve as default };
}
export = plugin;
