// options.js [HOST...]: what each option costs in each host, against the same build without it.
// In Vite that build has no plugin at all. ROUNDS=n sets the rounds, and OPTIONS=a,b picks options.
import commonjs from '@rollup/plugin-commonjs';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pageOnPackages } from './generated.js';
import { printTable, runInTurns, summarise } from './measure.js';
import { CACHE, hostPath, readRecording, saveRecording } from './recordings.js';

const require = createRequire(import.meta.url);
const PROJECTS = {
  small: [20, ['lit', 'preact', 'nanoid']],
  large: [1000, ['graphql', 'ramda', 'rxjs', 'htmlparser2', 'immer', 'yaml']]
};
const OPTIONS = {
  none: {},
  platform: { platform: 'browser' },
  exportConditions: { exportConditions: ['worker'] },
  extensions: { extensions: ['.ts', '.tsx', '.mjs', '.js'] },
  modulePaths: { modulePaths: [CACHE] },
  dedupe: { dedupe: ['lit', 'rxjs'] },
  resolveOnly: { resolveOnly: [/./] },
  jail: { jail: import.meta.dirname },
  modulesOnly: { modulesOnly: true },
  tsconfig: { tsconfig: true },
  externals: { externals: { from: [], include: ['unused'] } },
  packages: { packages: { lit: { as: 'import' }, rxjs: { browser: false } } },
  fallback: { fallback: { fs: false } },
  lazyBarrels: { lazyBarrels: true },
  checks: { unresolved: 'error', duplicates: 'warn' },
  fs: { fs }
};
const rootOf = (project) => path.join(CACHE, `page-${project}`);
const plugins = (options) => (options ? [require('..').nodeResolve(options)] : []);

async function withRollup(project, options = {}, more = []) {
  const { rollup } = await import('rollup');
  const input = path.join(rootOf(project), 'src/main.js');
  return async () =>
    (await rollup({ input, plugins: [...plugins(options), commonjs(), ...more], onLog() {} })).generate({});
}

const withVite = (name) => async (project, options) => {
  const { build } = await import(hostPath(`${name}/dist/node/index.js`));
  const config = { root: rootOf(project), configFile: false, logLevel: 'silent', build: { write: false } };
  return () => build({ ...config, plugins: plugins(options) });
};

/** Each gets ready, and gives the work to time. */
const HOSTS = {
  rollup: withRollup,
  vite7: withVite('vite7'),
  vite8: withVite('vite8'),
  createResolver(project, options) {
    const imports = readRecording(`page-${project}`);
    return () => {
      const resolver = require('..').createResolver(options);
      for (const [specifier, importer] of imports) resolver.resolve(specifier, importer);
    };
  }
};

async function plantProjects() {
  for (const [project, [modules, packages]] of Object.entries(PROJECTS)) {
    pageOnPackages(rootOf(project), modules, packages);
    const imports = [];
    const resolveId = (specifier, importer) =>
      void (/^[^/\0]/.test(specifier) && imports.push([specifier, importer]));
    await (
      await withRollup(project, {}, [{ name: 'recorder', resolveId }])
    )();
    saveRecording(`page-${project}`, imports);
  }
}

const args = process.argv.slice(2);
if (args[0] === '--worker') {
  const [, host, project, option] = args;
  process.chdir(rootOf(project));
  const work = await HOSTS[host](project, OPTIONS[option]);
  const start = performance.now();
  await work();
  console.log(JSON.stringify({ time: performance.now() - start }));
} else {
  await plantProjects();
  const names = ['without', ...(process.env.OPTIONS?.split(',') ?? Object.keys(OPTIONS))];
  const cells = (args.length > 0 ? args : Object.keys(HOSTS)).flatMap((host) =>
    Object.keys(PROJECTS).map((project) => [host, project])
  );
  const columns = cells.map((cell) => {
    const samples = runInTurns(24, names, Number(process.env.ROUNDS ?? 5), (name) => [
      import.meta.filename,
      '--worker',
      ...cell,
      name
    ]);
    const [without, ...times] = names.map((name) => summarise(samples[name], 'time').median);
    return [`${without.toFixed(0)} ms`, ...times.map((time) => (time / without).toFixed(2))];
  });
  const rows = names.map((name, row) => [name, ...columns.map((column) => column[row])]);
  printTable('Time with an option / time without', ['option', ...cells.map((cell) => cell.join(', '))], rows);
}
