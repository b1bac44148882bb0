import { createResolver } from 'rollup-plugin-fast-resolve';
import { expect, test } from 'vitest';
import { plantApp } from './tree.js';

export const withImports = (imports, more) => ({ 'package.json': { imports }, ...more });

/** One test for each row. `expected` is a file, an error's code or another kind of answer, as asked from src/main.ts. */
export function testAnswers(rows) {
  for (const [title, files, specifier, expected, options] of rows)
    test(title, () => {
      const at = plantApp({ 'src/main.ts': '', ...files });
      const { kind, path, code } = createResolver(options).resolve(specifier, at('src/main.ts'));
      expect(kind === 'file' ? at.strip(path) : (code ?? kind)).toBe(expected);
    });
}
