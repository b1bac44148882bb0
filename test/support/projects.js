// Generated projects: browser maps, nested manifests, ES and CommonJS mixed, and every form of import.
import path from 'node:path';
import fc from 'fast-check';
import { oneOf, some } from './seeded.js';

/** A file imports only those after it, unless a map turns an import around. */
const SOURCES = [
  'index.js',
  'esm/index.js',
  'web.js',
  'esm/a.js',
  'a.js',
  'lib/index.js',
  'lib/a.js',
  'esm/ws.js',
  'ws.js',
  'b.js'
];
const KEYS = [
  ...[
    'a',
    'a.js',
    'lib',
    'lib/index',
    'lib/index.js',
    'lib/a',
    'index.js',
    'esm/a.js',
    'esm/ws.js',
    'gone.js'
  ].flatMap((key) => [`./${key}`, key]),
  ...['.', './', './lib/', './ws', './ws.js', './index', 'ws', 'events', 'fs']
];

const FORMS = {
  module: [
    (from) => `import ${from};`,
    (from, name) => `import ${name} from ${from}; console.log(${name});`,
    (from, name) => `import { shared as ${name} } from ${from}; console.log(${name});`,
    (from, name) => `import { shared as ${name} } from ${from};`,
    (from, name) => `import * as ${name} from ${from}; console.log(${name});`,
    (from) => `export * from ${from};`,
    (from, name) => `export * as ${name} from ${from};`,
    (from, name) => `export { shared as ${name} } from ${from};`,
    (from) => `import(${from}).then(console.log);`
  ],
  commonjs: [(from) => `require(${from});`, (from, name) => `exports.${name} = require(${from});`]
};

const browserMap = fc
  .dictionary(
    oneOf(...KEYS),
    oneOf(
      false,
      false,
      './web.js',
      './web.js',
      './b.js',
      './b',
      './lib',
      './a.js',
      'b.js',
      'ws',
      './gone.js',
      null
    ),
    { minKeys: 1, maxKeys: 4, noNullPrototype: true }
    // Each bundler follows a chain of keys to another depth.
  )
  .filter((map) => !Object.values(map).some((target) => target in map));

const source = fc.record({
  format: oneOf('module', 'module', 'commonjs'),
  imports: fc.array(fc.record({ target: fc.nat(40), spelling: fc.nat(5), form: fc.nat(17) }), {
    maxLength: 3
  })
});

export const projects = fc.record({
  browser: fc.oneof({ weight: 8, arbitrary: browserMap }, oneOf('web.js', undefined)),
  entry: oneOf(
    {},
    { main: 'index.js' },
    { main: './a' },
    { main: 'lib' },
    { module: 'esm/index.js', main: 'index.js' },
    { exports: { '.': './index.js', './*': './*' } },
    { exports: { '.': { import: './esm/index.js', require: './a.js' }, './*': './*' } }
  ),
  nested: fc.option(some({ name: oneOf('dep', 'dep-esm'), type: oneOf('module'), browser: browserMap }), {
    freq: 2
  }),
  sources: fc.array(source, { minLength: SOURCES.length + 1, maxLength: SOURCES.length + 1 }),
  options: fc.record(
    { browser: oneOf(true, true, true, true, false), preferBuiltins: oneOf(false, false, true) },
    { noNullPrototype: true }
  )
});

function spell(file, spelling) {
  const short = file.replace(/\.js$/, '');
  return [file, short, short.replace(/\/index$/, '')][spelling % 3];
}

function specifierIn(file, { target, spelling }) {
  if (file === undefined)
    return target % 3 === 0 ? 'dep' : `dep/${spell(SOURCES[target % SOURCES.length], spelling)}`;
  const later = SOURCES.slice(SOURCES.indexOf(file) + 1);
  if (target >= 28 || later.length === 0)
    return ['ws', 'ws', 'events', '#b'][target % (file === 'b.js' ? 3 : 4)];
  const relative = path.posix.relative(path.posix.dirname(file), later[target % later.length]);
  return spell(relative.startsWith('.') ? relative : `./${relative}`, spelling);
}

/** The files of a project, and by file the questions that it asks. */
export function layOut({ browser, entry, nested, sources }) {
  const leaf = (name) => `export default '${name}'; export const shared = 1;`;
  const files = {
    'package.json': { name: 'app' },
    'node_modules/dep/package.json': { name: 'dep', ...entry, browser, imports: { '#b': './b.js' } },
    ...(nested && { 'node_modules/dep/esm/package.json': { imports: { '#b': './ws.js' }, ...nested } }),
    'node_modules/ws/index.js': leaf('ws'),
    'node_modules/events/index.js': leaf('events')
  };
  const questions = {};
  [undefined, ...SOURCES].forEach((name, index) => {
    const { format, imports } = sources[index];
    const importer = name === undefined ? 'src/main.js' : `node_modules/dep/${name}`;
    const all = name === undefined ? [{ target: 0, spelling: 0, form: 1 }, ...imports] : imports;
    const asked = all.map((item) => ({
      specifier: specifierIn(name, item),
      importer,
      isRequire: format === 'commonjs'
    }));
    const lines = all.map(({ form }, at) =>
      FORMS[format][form % FORMS[format].length](`'${asked[at].specifier}'`, `v${at}`)
    );
    const ending = format === 'module' ? leaf(importer) : `exports.shared = '${importer}';`;
    files[importer] = [...lines, `console.log('${importer}');`, ending].join('\n');
    questions[importer] = asked;
  });
  return { files, questions };
}
