import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['**/dist', '**/.cache', '**/node_modules'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts', '**/*.cts'],
    extends: [typescript.configs.strict],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] }
  },
  // `require()` is how a lazy part is loaded.
  {
    files: ['**/*.cts', 'src/**/load.ts', 'src/diagnostics/rule-table.ts'],
    rules: { '@typescript-eslint/no-require-imports': 'off' }
  }
);
