// A default build needs none of the libraries, so each is loaded at its first use.
import { createRequire } from 'node:module';
import type * as pluginutils from '@rollup/pluginutils';
import type deepmerge from 'deepmerge';
import type * as esModuleLexer from 'es-module-lexer';
import type * as levenshtein from 'fastest-levenshtein';
import type MagicString from 'magic-string';
import type picomatch from 'picomatch';
import type satisfies from 'semver/functions/satisfies.js';
import type validRange from 'semver/ranges/valid.js';
import type * as yaml from 'yaml';
import type * as jsonc from './jsonc.js';

/** `requireIt` spells the name out, for bundlers to follow. */
function lazily<Library>(name: string, requireIt: () => unknown): () => Library {
  let library: unknown;
  return () => {
    try {
      library ??= requireIt();
    } catch {
      // Vite bundles a config that imports us by path into an ES module, with no `require` but with our `__filename`.
      library = createRequire(__filename)(name);
    }
    return library as Library;
  };
}

export const loadDeepmerge = lazily<typeof deepmerge>('deepmerge', () => require('deepmerge'));
export const loadIsModule = lazily<(code: string) => boolean>('is-module', () => require('is-module'));
export const loadJsonc = (): typeof jsonc => require('./jsonc.cjs');
export const loadLevenshtein = lazily<typeof levenshtein>('fastest-levenshtein', () =>
  require('fastest-levenshtein')
);
export const loadLexer = lazily<typeof esModuleLexer>('es-module-lexer', () => require('es-module-lexer'));
export const loadMagicString = lazily<typeof MagicString>('magic-string', () => require('magic-string'));
export const loadPicomatch = lazily<typeof picomatch>('picomatch', () => require('picomatch'));
export const loadPluginutils = lazily<typeof pluginutils>('@rollup/pluginutils', () =>
  require('@rollup/pluginutils')
);
export const loadValidRange = lazily<typeof validRange>('semver/ranges/valid.js', () =>
  require('semver/ranges/valid.js')
);
export const loadSatisfies = lazily<typeof satisfies>('semver/functions/satisfies.js', () =>
  require('semver/functions/satisfies.js')
);
export const loadYaml = lazily<typeof yaml>('yaml', () => require('yaml'));
