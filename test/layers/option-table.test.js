import { expect, test } from 'vitest';
import { optionsThat, overridingOptions } from '../../src/options/table.ts';

test('a default that is written out does not override Vite', () => {
  expect(
    overridingOptions({ moduleDirectories: ['node_modules'], tsconfig: false, modulePaths: [] })
  ).toEqual([]);
  expect(overridingOptions({ moduleDirectories: ['vendor'] })).toEqual(['moduleDirectories']);
});

test("our default main fields still replace Vite's, which are others", () => {
  const options = { mainFields: ['module', 'main'] };
  expect(optionsThat(options, 'handed-over-and-prebundled')).toEqual(['mainFields']);
});
