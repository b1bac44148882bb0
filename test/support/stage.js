// Builds a situation, with or without one of the fixes that its advice has offered.
import fs from 'node:fs';
import path from 'node:path';
import deepmerge from 'deepmerge';
import { DEFAULTS, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from './rollup.js';
import { installed, plantApp } from './tree.js';

function rewrite(file, change) {
  fs.writeFileSync(file, change(fs.readFileSync(file)));
}

/** What `npm install` does: it brings what is named, else what the folder's manifest declares. */
function install({ name, folder = process.cwd() }, at) {
  const { dependencies, devDependencies } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8')
  );
  for (const each of name ? [name] : Object.keys({ ...dependencies, ...devDependencies })) {
    at.write(
      installed(each, {}, ['index.js', 'x.js', 'fp.js'], path.relative('', path.join(folder, 'node_modules')))
    );
  }
}

/** Each takes the fix, the setup to change, and the tree. */
const APPLY = {
  write: ({ specifier }, _setup, at) => at.write({ 'src/main.js': `import ${JSON.stringify(specifier)};` }),
  option: ({ name, value }, setup) =>
    (setup.options = deepmerge(setup.options, { [name]: value }, { arrayMerge: (_old, list) => list })),
  'add-extension': ({ extension }, { options }) =>
    (options.extensions = [...(options.extensions ?? DEFAULTS.extensions), extension]),
  undedupe: ({ name }, { options }) => (options.dedupe = options.dedupe.filter((other) => other !== name)),
  'follow-links': (_cure, { input }) => (input.preserveSymlinks = false),
  external: ({ pattern }, { input }) => (input.external = [...(input.external ?? []), pattern]),
  install: (fix, _setup, at) => install(fix, at),
  build: ({ file }, _setup, at) => at.write({ [path.relative('', file)]: '' }),
  reinstall: (...all) => APPLY.build(...all),
  'paths-target': ({ config, key, target }) =>
    rewrite(config, (text) =>
      JSON.stringify(deepmerge(JSON.parse(text), { compilerOptions: { paths: { [key]: [target] } } }))
    ),
  'save-as-utf8': ({ file }) => rewrite(file, (bytes) => new TextDecoder('shift_jis').decode(bytes))
};

/** Gives the advice, or the error that ended the build, as if the tree were /app. */
export async function stage({ specifier, files, options, input, plugins, isFatal }, fix, caller = {}) {
  const at = plantApp({ 'src/main.js': `import ${JSON.stringify(specifier)};`, ...files });
  const move = (value, from, to) =>
    Object.fromEntries(
      Object.entries(value).map(([key, item]) => [
        key,
        typeof item === 'string' ? item.replaceAll(from, to) : item
      ])
    );
  const setup = { options: { ...options }, input: { ...input } };
  if (fix) APPLY[fix.kind](move(fix, '<root>', at()), setup, at);

  const { infos, warnings, error } = await build([...(plugins?.() ?? []), nodeResolve(setup.options)], {
    ...setup.input,
    ...caller
  });
  const logs = isFatal && error ? [error] : infos;
  const tidy = ({ message, pluginCode }) => ({
    pluginCode,
    message: message.replace('[plugin node-resolve] ', '').replaceAll(at(), '/app')
  });
  return {
    logs: logs.map(tidy),
    fixes: (logs[0]?.meta?.fixes ?? []).map((each) => move(each, at(), '<root>')),
    problems: [
      ...infos,
      ...warnings.filter(({ code }) => code !== 'EMPTY_BUNDLE'),
      ...(error ? [error] : [])
    ].map((log) => tidy(log).message)
  };
}
