import { expect, test } from 'vitest';
import { compileSideEffects } from '../../src/package/side-effects.ts';
import { compileFileSpecs } from '../../src/tsconfig/file-specs.ts';

test.each([
  ['*.css', 'lib/a.css', true],
  ['a.css', 'lib/a.css', true],
  ['./a.css', 'lib/a.css', false],
  ['./*.css', 'lib/a.css', false],
  ['lib/**/*.{css,less}', 'lib/a/b.less', true],
  ['lib/+(a|b).js', 'lib/c.js', false]
])('the sideEffects glob %s against %s is %s', (glob, file, matches) => {
  expect(compileSideEffects([glob])(file)).toBe(matches);
});

test('a glob that could take too long is refused', () =>
  expect(compileSideEffects(['+(a|aa)+(a|aa)b'])('b')).toBeNull());

test.each([
  ['include', '/app/src', '/app/src/a/b.ts', true],
  ['include', '/app/**/*', '/app/node_modules/a.ts', false],
  ['include', '/app/*', '/app/.hidden.ts', false],
  ['exclude', '/app/*', '/app/.hidden/a.ts', true]
])("a tsconfig's %s of %s against %s is %s", (usage, glob, file, matches) => {
  expect(compileFileSpecs([glob], usage).test(file)).toBe(matches);
});
