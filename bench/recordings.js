import fs from 'node:fs';
import path from 'node:path';

export const APPS = ['core-js', 'date-fns', 'lodash', 'mixed', 'mui', 'three'];
export const CACHE = path.join(import.meta.dirname, '.cache');

/** The Vite that is measured comes with the host tests. */
export const hostPath = (name) => path.join(import.meta.dirname, '../test/hosts/node_modules', name);

const fileOf = (app) => path.join(CACHE, `${app}.json`);

export function saveRecording(app, imports) {
  fs.mkdirSync(CACHE, { recursive: true });
  fs.writeFileSync(fileOf(app), JSON.stringify(imports));
}

export const readRecording = (app) => JSON.parse(fs.readFileSync(fileOf(app), 'utf8'));

/** With a second plugin listed, every contender owes the second pass. */
const LISTENER = { name: 'listener', resolveId() {} };

/** A host that does nothing but run the second pass, so that the time is the resolver's own. */
export async function startHost(plugin, { isCached = false } = {}) {
  const { handler } = plugin.resolveId;
  const context = {
    meta: { rollupVersion: '4.0.0', watchMode: false },
    warn() {},
    // With this and no `cache: false`, a plugin keeps what it will write into each module's `meta`.
    ...(isCached && { getModuleInfo: () => null }),
    resolve: (id, importer, options) => handler.call(context, id, importer, options)
  };
  await plugin.buildStart?.call(context, {
    preserveSymlinks: false,
    input: [],
    plugins: isCached ? [plugin] : [plugin, LISTENER]
  });
  return async function replay(questions) {
    const answers = new Array(questions.length);
    for (let index = 0; index < questions.length; index++) {
      const { specifier, importer, options } = questions[index];
      answers[index] = await handler.call(context, specifier, importer, options);
    }
    return answers;
  };
}

export function toQuestions(imports) {
  return imports.map(({ specifier, importer, isRequire, isEntry = false }) => ({
    specifier,
    importer,
    options: { attributes: {}, custom: isRequire ? { 'node-resolve': { isRequire } } : {}, isEntry }
  }));
}
