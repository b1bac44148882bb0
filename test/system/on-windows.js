// Runs in Node for Windows. Prints, for each scenario, what it gave.
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createResolver, nodeResolve } from '../../dist/index.js';
import { installed, plantApp, removeTrees } from '../support/tree.js';

const require = createRequire(import.meta.url);
const { rollup } = require('../hosts/node_modules/rollup3');
const upstream = require('upstream');

const at = plantApp({
  'src/main.js': "import './button'; import './Lib/a.js'; import 'dep';",
  'src/Button.js': '',
  'src/lib/a.js': '',
  'src-two/a.js': '',
  ...installed('dep', { sideEffects: ['./lib/*.js', '*.{css,less}'] }, [
    'index.js',
    'lib/a.js',
    'lib/deep/a.css'
  ]),
  ...installed('map', { exports: { './*': './lib/*' } }, ['lib/a.js', 'secret.js']),
  ...installed(
    'many',
    {},
    Array.from({ length: 80 }, (_, index) => `f${index}.js`)
  )
});
const root = at();
const ROOTS = {
  upper: root,
  lower: root[0].toLowerCase() + root.slice(1),
  slashes: root.replaceAll('\\', '/'),
  unc: `\\\\server\\share${root.slice(2)}`
};

async function answersOf(plugin, base) {
  const specifiers = [
    './BUTTON',
    './lib\\a',
    'DEP',
    'dep\\lib\\a',
    'dep/lib/deep/a.css',
    'map/a.js',
    `${base}/src/lib/a`
  ];
  const answers = [];
  for (const specifier of specifiers) {
    const context = { resolve() {}, warn() {} };
    answers.push(
      await plugin.resolveId.handler.call(context, specifier, `${base}${path.sep}src${path.sep}main.js`, {})
    );
  }
  return answers;
}

const report = { platform: process.platform, roots: {} };
for (const [name, base] of Object.entries(ROOTS)) {
  const importer = `${base}/src/main.js`;
  const jailed = createResolver({ jail: `${base.toUpperCase()}/SRC` });
  const outcomeOf = (specifier) => jailed.resolve(specifier, importer).code ?? 'file';
  report.roots[name] = {
    ours: await answersOf(nodeResolve(), base),
    upstream: await answersOf(upstream(), base),
    jail: [
      '.\\lib\\a',
      '..\\src-two\\a',
      `${base}\\src\\..\\src-two\\a.js`,
      'dep',
      pathToFileURL(`${base}\\src\\lib\\a.js`).href
    ].map(outcomeOf)
  };
}

const resolver = createResolver();
for (let index = 0; index < 80; index++) resolver.resolve(`many/f${index}`);
report.afterListing = path.basename(resolver.resolve('many/F7').path);
report.escape = resolver.resolve('map/..\\secret.js').code;

report.logs = [];
const onLog = (level, { pluginCode, message }) => report.logs.push({ level, pluginCode, message });
await rollup({ input: 'src\\main.js', plugins: [nodeResolve()], onLog });

process.chdir(os.tmpdir());
removeTrees();
console.log(JSON.stringify(report));
