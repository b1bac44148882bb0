import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));
/** Every folder, at any depth. Each may import only those before it. */
const LAYERS = [
  'libraries',
  'fs',
  'cache',
  'options',
  'syntax',
  'package',
  'tsconfig',
  'resolver',
  'host',
  'diagnostics/fixes',
  'diagnostics/failures',
  'diagnostics/facts',
  'diagnostics/rules',
  'diagnostics',
  'standalone',
  'rebuilds',
  'lifetimes',
  'externals',
  'barrels',
  'add-ons',
  'vite',
  'plugin',
  '.'
];

/** Every import of each file: of types and by `require()` too. */
const IMPORTS = new Map(
  fs
    .readdirSync(SOURCE, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => {
      const { importedFiles } = ts.preProcessFile(
        fs.readFileSync(path.join(SOURCE, name), 'utf8'),
        true,
        true
      );
      return [
        name,
        importedFiles.map(({ fileName }) =>
          fileName[0] === '.' ? path.join(name, '..', fileName.replace(/\.js$/, '.ts')) : fileName
        )
      ];
    })
);

test('no import runs in a circle', () => {
  const left = new Map(IMPORTS);
  for (let size = -1; size !== left.size;) {
    size = left.size;
    for (const [name, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(name);
  }
  expect([IMPORTS.size > 50, [...left.keys()]]).toEqual([true, []]);
});

const folderOf = (name) => path.dirname(name).replaceAll(path.sep, '/');

test('each folder has a place among the layers, and a name of its own', () => {
  expect(new Set([...IMPORTS.keys()].map(folderOf))).toEqual(new Set(LAYERS));
  expect(new Set(LAYERS.map((folder) => path.basename(folder))).size).toBe(LAYERS.length);
});

test('imports point down the layers, and only src/fs touches the disk', () => {
  const layerOf = (name) => LAYERS.indexOf(folderOf(name));
  const isWrong = (name, other) =>
    IMPORTS.has(other)
      ? layerOf(other) > layerOf(name)
      : /^(node:)?fs\b/.test(other) && folderOf(name) !== 'fs';
  expect(
    [...IMPORTS].flatMap(([name, imports]) =>
      imports.filter((other) => isWrong(name, other)).map((other) => `${name} > ${other}`)
    )
  ).toEqual([]);
});

test('the algorithm sees the disk only through a TrackedFs', () => {
  const isUntracked = (other) => /^fs.(disk|file-system|read-text)\.ts$/.test(other);
  const steps = [...IMPORTS].filter(([name]) => /^(resolver|tsconfig|package)\b/.test(name));
  expect(steps.length).toBeGreaterThan(20);
  expect(steps.filter(([, imports]) => imports.some(isUntracked)).map(([name]) => name)).toEqual([]);
});
