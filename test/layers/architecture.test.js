import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));
const LAYERS = [
  'libraries',
  'fs',
  'cache',
  'options',
  'package',
  'tsconfig',
  'resolver',
  'diagnostics',
  'standalone',
  'plugin'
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

test('imports point down the layers, and only src/fs touches the disk', () => {
  const layerOf = (name) => LAYERS.indexOf(name.split(path.sep)[0]);
  const isWrong = (name, other) =>
    IMPORTS.has(other)
      ? layerOf(other) > layerOf(name)
      : other === 'node:fs' && LAYERS[layerOf(name)] !== 'fs';
  const layered = [...IMPORTS].filter(([name]) => layerOf(name) >= 0);
  expect(
    layered.flatMap(([name, imports]) =>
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
