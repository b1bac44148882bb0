import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createResolver } from 'rollup-plugin-fast-resolve';
import { installed, plantApp } from '../support/tree.js';

const resolveIn = (at, specifier, options) => createResolver(options).resolve(specifier, at('src/main.js'));

afterEach(() => vi.restoreAllMocks());

// With backtracking, each of these would run for years.
describe('limits', () => {
  test('the size of a manifest', () => {
    const at = plantApp(installed('dep', {}));
    fs.truncateSync(at('node_modules/dep/package.json'), 17 * 1024 * 1024);
    expect(resolveIn(at, 'dep').message).toContain('dep/package.json is larger than the limit of 16 MiB');
  });

  test.each([
    [100, 'file'],
    [100_000, 'unresolved']
  ])('conditions nested %i deep give %s', (depth, kind) => {
    const manifest = `{ "exports": ${'{"default":'.repeat(depth)}"./index.js"${'}'.repeat(depth)} }`;
    const result = resolveIn(
      plantApp(installed('dep', {}, { 'package.json': manifest, 'index.js': '' })),
      'dep'
    );
    expect(result.kind).toBe(kind);
    if (kind === 'unresolved')
      expect(result.message).toMatch(/dep\/package\.json nests deeper than the limit of 100/);
  });

  test.each([
    ['*a*a*b', false],
    ['**/a/**/a/**/b', false],
    ['*a*a*a*b', null],
    [`${'**/a/'.repeat(30)}b`, null],
    ['+(a|aa)b', null],
    [`${'*[a]'.repeat(40)}b`, null],
    ['{a,b}'.repeat(40), null]
  ])('the glob %s gives %s', (glob, sideEffects) => {
    const file = `${'a/'.repeat(60)}${'a'.repeat(200)}.js`;
    expect(
      resolveIn(plantApp(installed('dep', { sideEffects: [glob] }, [file])), `dep/${file}`).sideEffects
    ).toBe(sideEffects);
  });

  test.each([
    [2000, false],
    [2001, null]
  ])('%i globs give %s', (length, sideEffects) => {
    const globs = Array.from({ length }, (_, index) => `./${index}.{css,scss}`);
    expect(resolveIn(plantApp(installed('dep', { sideEffects: globs })), 'dep').sideEffects).toBe(
      sideEffects
    );
  });

  test.each(['\n', ' ', ';import  a ', ',export\n'])('modulesOnly on a megabyte of %j', (piece) => {
    const code = `;import ${piece.repeat(1e6 / piece.length)}(`;
    const at = plantApp(installed('dep', {}, { 'index.js': code }));
    expect(resolveIn(at, 'dep', { modulesOnly: true }).code).toBe('NOT_AN_ES_MODULE');
  });
});
