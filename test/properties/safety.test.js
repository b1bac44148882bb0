import fs from 'node:fs';
import fc from 'fast-check';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { oneOf, samples, some } from '../support/seeded.js';
import { installed, link, plant, plantApp } from '../support/tree.js';

const joined = (pieces, maxLength) =>
  fc.array(oneOf(...pieces), { minLength: 1, maxLength }).map((parts) => parts.join(''));
const ESCAPES = [
  '../',
  '..',
  '.',
  './',
  '/',
  '\\',
  '..\\',
  '%2e',
  '%2E%2e/',
  '%2',
  'e',
  '%2f',
  '%5c',
  '%',
  '\t',
  'lib/',
  'secret.js',
  'secret.js'
];

test('no exports target or pattern leaves its package', () => {
  const at = plantApp({ 'node_modules/secret.js': '', 'secret.js': '' });
  const inputs = fc.record({
    target: joined([...ESCAPES, '*', '*'], 4),
    subpaths: fc.array(joined(ESCAPES, 4), { minLength: 12, maxLength: 12 })
  });
  let found = 0;
  samples(inputs, 250).forEach(({ target, subpaths }, index) => {
    const name = `p${index}`;
    at.write(
      installed(name, { exports: { './*': `./${target}`, './f/': './lib/', './g/*': './*' } }, [
        'secret.js',
        'lib/secret.js'
      ])
    );
    const resolver = createResolver();
    for (const specifier of subpaths.flatMap((subpath) =>
      ['', 'f/', 'g/'].map((key) => `${name}/${key}${subpath}`)
    )) {
      const { path } = resolver.resolve(specifier, at('src/main.js'));
      if (path === undefined) continue;
      found++;
      expect(at.strip(path), `${specifier} through ${target}`).toMatch(
        new RegExp(`^node_modules/${name}/(lib/)?secret\\.js$`)
      );
    }
  });
  expect(found).toBeGreaterThan(50);
});

test('no answer leaves the jail', () => {
  const at = plant({
    'secret.js': '',
    'jail-two/secret.js': '',
    'jail/package.json': { imports: { '#*': './*' }, browser: { './mapped.js': '../secret.js' } },
    'jail/secret.js': '',
    'jail/lib/secret.js': '',
    'jail/out': link('..'),
    'jail/leak.js': link('../secret.js'),
    'jail/node_modules/linked': link('../../jail-two'),
    'jail/node_modules/up/package.json': { main: '../../../secret.js' }
  });
  const resolver = createResolver({ jail: at('jail'), browser: true });
  const starts = oneOf('./', '../', '#', 'linked/', 'up', 'up/', `${at('jail')}/`, `file://${at('jail')}/`);
  const rest = joined([...ESCAPES, 'out/', 'leak.js', 'mapped.js', 'jail-two/', 'jail/'], 3);
  const results = samples(fc.tuple(starts, rest), 3000).map((parts) =>
    resolver.resolve(parts.join(''), at('jail/main.js'))
  );
  const files = new Set(results.flatMap(({ path }) => (path ? at.strip(fs.realpathSync(path)) : [])));
  expect([...files].sort()).toEqual(['jail/lib/secret.js', 'jail/secret.js']);
  expect(results.filter(({ code }) => code === 'OUTSIDE_JAIL').length).toBeGreaterThan(20);
});

test('any manifest gives an outcome, and a message free of control characters', () => {
  const text = oneOf(
    './a.js',
    './\u001b[2J.js',
    'a\nb',
    '\u202e',
    '\u009b',
    '\0',
    '#a',
    '#b',
    '.',
    '..',
    '',
    '*',
    'p0',
    '__proto__',
    'constructor'
  );
  const keys = fc.oneof(text, oneOf('.', './a', './*', 'import', './index.js', '#a', '#b'));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      text,
      oneOf(null, false, true, 0, 1),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(keys, tie('value'), { maxKeys: 4 })
    )
  }));
  const fields = [
    'name',
    'main',
    'module',
    'browser',
    'exports',
    'imports',
    'sideEffects',
    'type',
    'dependencies',
    'version'
  ];
  const at = plantApp({});
  const kinds = new Set();
  samples(some(Object.fromEntries(fields.map((field) => [field, value]))), 300).forEach((manifest, index) => {
    const name = `p${index}`;
    at.write(installed(name, manifest, index % 2 ? ['a.js'] : ['a.js', 'index.js']));
    const resolver = createResolver({ browser: true });
    expect(resolver.findPackage(name).root).toBe(at(`node_modules/${name}`));
    for (const specifier of [name, `${name}/a`, '#a', './a', 'constructor', 'absent']) {
      const { kind, message = '', steps } = resolver.explain(specifier, at(`node_modules/${name}/a.js`));
      kinds.add(kind);
      expect([...message.split('\n  '), ...steps].join('')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
  expect([...kinds]).toEqual(expect.arrayContaining(['file', 'unresolved']));
});

test('sideEffects globs match as in picomatch', () => {
  const files = [
    'a.js',
    'b.css',
    '.a.js',
    'ab.js',
    'lib/a.js',
    'lib/b.css',
    'lib/.x/a.js',
    'es/lib/ab.js',
    'es/a/b/a.js'
  ];
  const folder = oneOf('**/', '*/', 'lib/', 'es/', 'l?b/', '{lib,es}/', '[el]*/');
  const name = oneOf(
    '*',
    '**',
    'a.js',
    '*.js',
    'a*',
    '*b*',
    '?.js',
    '*.{js,css}',
    '[ab].js',
    '*.+(css|less)',
    '@(a|ab).js'
  );
  const globs = fc
    .tuple(fc.array(folder, { maxLength: 2 }), name)
    .map(([folders, last]) => folders.join('') + last);
  const at = plantApp({});
  samples(globs, 150).forEach((glob, index) => {
    at.write(installed(`p${index}`, { sideEffects: [glob] }, files));
    const resolver = createResolver();
    const flags = files.map((file) => resolver.resolve(`p${index}/${file}`, at('src/main.js')).sideEffects);
    const isMatch = picomatch(glob.includes('/') ? glob : `**/${glob}`, { dot: true });
    expect(flags, glob).toEqual(files.map((file) => isMatch(file)));
  });
});
