// The least that a plugin can do around `find` and still keep the second pass.
export const EMPTY = '\0node-resolve:empty.js';

function pluginAround(handler) {
  const load = (id) => (id === EMPTY ? 'export default {};' : null);
  return { name: 'node-resolve', version: '16.1.0', load, resolveId: { order: 'post', handler } };
}

/** With no second pass at all. */
export function barePlugin(find) {
  return pluginAround((importee, importer, options) =>
    find(importee, importer, Boolean(options.custom?.['node-resolve']?.isRequire))
  );
}

/** As one would write it. */
export function plainPlugin(find) {
  return pluginAround(async function (importee, importer, options) {
    const given = options.custom?.['node-resolve'];
    if (given?.resolved) return given.resolved;
    if (importee.includes('\0')) return importee === EMPTY ? EMPTY : null;
    const resolved = find(importee, importer, Boolean(given?.isRequire));
    if (!resolved) return resolved;
    const custom = { ...options.custom, 'node-resolve': { ...given, resolved, importee } };
    const second = await this.resolve(resolved.id, importer, { ...options, skipSelf: false, custom });
    if (second?.external) return false;
    return second && second.id !== resolved.id ? second : { ...resolved, meta: second?.meta };
  });
}

/** The same, tuned as ours is: no spread and no `async`. */
export function tunedPlugin(find) {
  return pluginAround(function (importee, importer, options) {
    const given = options.custom?.['node-resolve'];
    if (given?.resolved) return Promise.resolve(given.resolved);
    if (importee.includes('\0')) return Promise.resolve(importee === EMPTY ? EMPTY : null);
    const resolved = find(importee, importer, Boolean(given?.isRequire));
    if (!resolved) return Promise.resolve(resolved);
    const secondOptions = Object.assign({}, options);
    secondOptions.skipSelf = false;
    secondOptions.custom = Object.assign({}, options.custom);
    secondOptions.custom['node-resolve'] = given
      ? Object.assign({}, given, { resolved, importee })
      : { resolved, importee };
    return this.resolve(resolved.id, importer, secondOptions).then((second) => {
      if (second?.external) return false;
      if (second && second.id !== resolved.id) return second;
      return { id: resolved.id, moduleSideEffects: resolved.moduleSideEffects, meta: second?.meta };
    });
  });
}
