// Whatever a browser map says, our answer is one that upstream, esbuild or enhanced-resolve gives.
import path from 'node:path';
import fc from 'fast-check';
import { nodeResolve as upstream } from 'upstream';
import { expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { answersOfPeers } from '../support/peers.js';
import { ask } from '../support/rollup.js';
import { oneOf, samples } from '../support/seeded.js';
import { installed, plant, removeTrees } from '../support/tree.js';

const FILES = [
  'index.js',
  'io.js',
  'io.json',
  'io/index.js',
  'ws.js',
  'lib/io.js',
  'lib/index.js',
  'web/index.js'
];
const PATHS = [
  'io',
  'io.js',
  'io/',
  'io/index',
  'io/index.js',
  'index.js',
  'index',
  'lib',
  'lib/io',
  'lib/io.js',
  'ws',
  'ws.js',
  'b.js'
];
const KEYS = [...PATHS.flatMap((key) => [key, `./${key}`, `./${key}`]), '.', 'ws', 'events', 'other'];
const TARGETS = [
  false,
  false,
  './b.js',
  './b.js',
  './b.js',
  './b',
  'b.js',
  './web',
  './io.js',
  'other',
  'ws',
  './gone.js',
  null
];

const stemOf = (key) => key.replace(/^\.\/|\/?(?:index)?(?:\.js)?$|^\.$/g, '');
/** No two keys name one file, and no key names a target: there, each bundler has an answer of its own. */
const browser = fc
  .uniqueArray(fc.tuple(oneOf(...KEYS), oneOf(...TARGETS)), {
    minLength: 1,
    maxLength: 3,
    selector: ([key]) => stemOf(key)
  })
  .filter(
    (entries) =>
      !entries.some(([key]) => entries.some(([, target]) => target && stemOf(target) === stemOf(key)))
  )
  .map(Object.fromEntries);
const packages = fc.record({
  browser,
  files: fc.subarray(FILES, { minLength: 3 }),
  entry: oneOf(
    {},
    { main: 'io.js' },
    { main: './io' },
    { main: 'lib' },
    { main: 'lib/io.js' },
    { exports: { '.': './lib/io.js', './*': './*' } }
  ),
  nested: oneOf(null, null, { type: 'module' }, { browser: { './io.js': './a.js', ws: false } })
});

const OPTIONS = { browser: true, preferBuiltins: false };
const QUESTIONS = Object.entries({
  'main.js': ['dep', ...PATHS.map((file) => `dep/${file}`)],
  'node_modules/dep/a.js': [...PATHS.map((file) => `./${file}`), '.', 'ws', 'events', 'dep', '#io', '#ws'],
  'node_modules/dep/lib/a.js': ['./io', './io.js', '../io', '..', '.', 'ws']
}).flatMap(([importer, specifiers]) =>
  specifiers.map((specifier) => ({ specifier, importer, isRequire: true }))
);

const works = (result) => !/^(unresolved$|throws$|absent:)/.test(result);

test('every answer is that of upstream or a peer', async () => {
  const faults = [];
  for (const { browser: map, files, entry, nested } of samples(packages, 60)) {
    const imports = { '#io': './io.js', '#ws': 'ws' };
    plant({
      'package.json': {},
      'main.js': '',
      ...installed('dep', { ...entry, browser: map, imports }, [...files, 'a.js', 'b.js', 'lib/a.js']),
      ...(nested && { 'node_modules/dep/lib/package.json': nested }),
      ...Object.assign({}, ...['ws', 'events', 'other'].map((name) => installed(name, {})))
    });
    const [ours, theirs] = [
      await ask(nodeResolve(OPTIONS), QUESTIONS),
      await ask(upstream(OPTIONS), QUESTIONS)
    ];
    for (const [at, question] of QUESTIONS.entries()) {
      const [{ result }, { result: upstreams }] = [ours[at], theirs[at]];
      if (result === upstreams) continue;
      const all = [upstreams, ...(await answersOfPeers(question, OPTIONS))];
      // All failures count as one answer.
      const isRight = works(result) ? all.includes(result) : !all.every(works);
      const asked = `${question.specifier} in ${path.relative('node_modules', question.importer)}`;
      if (!isRight)
        faults.push(
          JSON.stringify({ asked, result, all, map, entry, nested, files }).replaceAll('node_modules/', '')
        );
    }
    process.chdir('..');
    removeTrees();
  }
  expect(faults).toEqual([]);
});
