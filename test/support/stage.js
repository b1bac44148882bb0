// Builds a situation, with or without one of the fixes that its diagnostic has offered.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import inject from '@rollup/plugin-inject';
import json from '@rollup/plugin-json';
import replace from '@rollup/plugin-replace';
import deepmerge from 'deepmerge';
import { DEFAULTS, nodeResolve } from 'rollup-plugin-fast-resolve';
import { build } from './rollup.js';
import { installed, plantApp } from './tree.js';

function rewrite(file, change) {
  fs.writeFileSync(file, change(fs.readFileSync(file)));
}

/** What `npm install` does: it brings what is named, else what the folder's manifest declares. */
function install({ names, folder = process.cwd() }, { fetch }, at) {
  const { dependencies, devDependencies } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8')
  );
  const modules = path.relative('', path.join(folder, 'node_modules'));
  for (const name of names ?? Object.keys({ ...dependencies, ...devDependencies }))
    at.write(fetch?.(name) ?? installed(name, {}, ['index.js', 'x.js', 'fp.js', 'browser.js'], modules));
}

const PLUGINS = {
  commonjs,
  json,
  inject: () => inject({ process: 'process/browser.js', Buffer: ['buffer/index.js', 'Buffer'] }),
  replace: () => replace({ 'process.env.NODE_ENV': '"production"', preventAssignment: true })
};

function configureCommonjs(setup, options) {
  setup.plugins = setup.plugins.map((plugin) => (plugin.name === 'commonjs' ? commonjs(options) : plugin));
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
  install,
  all: ({ steps }, setup, at) => steps.forEach((step) => APPLY[step.kind](step, setup, at)),
  'add-plugin': ({ name }, setup) => setup.plugins.push(PLUGINS[name]()),
  'declare-peer': ({ name }) =>
    rewrite('package.json', (text) =>
      JSON.stringify({ ...JSON.parse(text), peerDependencies: { [name]: '*' } })
    ),
  'define-global': (_fix, { input }) =>
    (input.output = { ...input.output, intro: 'var global = globalThis;' }),
  'set-globals': (_fix, { advice }, at) => {
    at.write({ 'src/globals.js': /a file that holds `(.*?)`/.exec(advice)[1] });
    rewrite('src/main.js', (text) => `import './globals.js';${text}`);
  },
  'ignore-require': ({ specifier }, setup) => configureCommonjs(setup, { ignore: [specifier] }),
  'include-commonjs': ({ pattern }, setup) => configureCommonjs(setup, { include: [pattern] }),
  // What the compiler leaves of it.
  'import-type': ({ specifier }) =>
    rewrite('src/a.ts', (text) => String(text).replace(`import {} from '${specifier}';`, '')),
  build: ({ file }, _setup, at) => at.write({ [path.relative('', file)]: '' }),
  reinstall: (...all) => APPLY.build(...all),
  'paths-target': ({ config, key, target }) =>
    rewrite(config, (text) =>
      JSON.stringify(deepmerge(JSON.parse(text), { compilerOptions: { paths: { [key]: [target] } } }))
    )
};

/** Runs a bundle on Node, or with none of Node's globals and modules. Gives what it prints. */
function run(code, isForBrowser, at) {
  at.write({ 'out.mjs': code });
  const inPage =
    "vm.runInNewContext(fs.readFileSync('out.mjs', 'utf8'), { console, setTimeout, clearTimeout })";
  const { stdout, stderr } = spawnSync(process.execPath, isForBrowser ? ['-e', inPage] : ['out.mjs']);
  return `${stdout}${stderr}`.trim();
}

/** Gives the diagnostics, or the error that ended the build, as if the tree were /app. After a fix, the bundle is run. */
export async function stage(
  { specifier, files, options, input, plugins, isFatal, fetch, runsIn, advice },
  fix,
  caller = {}
) {
  const at = plantApp({ 'src/main.js': `import ${JSON.stringify(specifier)};`, ...files });
  const move = (value, from, to) =>
    Object.fromEntries(
      Object.entries(value).map(([key, item]) => [
        key,
        typeof item === 'string' ? item.replaceAll(from, to) : item
      ])
    );
  const setup = { options: { ...options }, input: { ...input }, plugins: plugins?.() ?? [], fetch, advice };
  if (fix) APPLY[fix.kind](move(fix, '<root>', at()), setup, at);

  const { infos, warnings, error, code, chunks } = await build(
    [...setup.plugins, nodeResolve(setup.options)],
    {
      ...setup.input,
      ...caller
    }
  );
  const logs = isFatal && error ? [error] : infos;
  const tidy = ({ message, pluginCode }) => ({
    pluginCode,
    message: message.replace('[plugin node-resolve] ', '').replaceAll(at(), '/app')
  });
  // Whoever lists a package in `external` provides it where the bundle runs.
  const provided =
    fix && code !== undefined
      ? chunks[0].imports.filter((id) => /^(x|fresh|kit\/sub|vscode|runner)$/.test(id))
      : [];
  for (const id of provided)
    at.write(installed(id.split('/')[0], { exports: { '.': './a.js', './sub': './a.js' } }, { 'a.js': '' }));
  return {
    code,
    printed:
      fix && code !== undefined && runsIn !== 'nowhere' ? run(code, runsIn === 'browser', at) : undefined,
    logs: logs.map(tidy),
    fixes: (logs[0]?.meta?.fixes ?? []).map((each) => move(each, at(), '<root>')),
    problems: [
      ...infos,
      ...warnings.filter(({ code }) => code !== 'EMPTY_BUNDLE'),
      ...(error ? [error] : [])
    ].map((log) => tidy(log).message)
  };
}
