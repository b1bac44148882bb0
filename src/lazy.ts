// Everything that a default build can do without. `require` keeps the resolver synchronous.
import { createRequire } from 'node:module';
import type * as pluginutils from '@rollup/pluginutils';
import type * as lexer from 'es-module-lexer';
import type picomatch from 'picomatch';
import type * as explain from './explain/index.js';
import type * as vite from './plugin/vite/index.js';
import type * as watch from './plugin/watch/index.js';
import type * as tsconfig from './tsconfig/index.js';

let requireHere: NodeJS.Require | undefined;
const load = <Exports>(id: string): Exports =>
  (requireHere ??= createRequire(import.meta.url))(id) as Exports;

export const loadIsModule = (): ((code: string) => boolean) => load('is-module');
export const loadLexer = (): typeof lexer => load('es-module-lexer');
export const loadPicomatch = (): typeof picomatch => load('picomatch');
export const loadPluginutils = (): typeof pluginutils => load('@rollup/pluginutils');

// Built beside the entries: see rollup.config.ts.
export const loadExplain = (): typeof explain => load('./explain.cjs');
export const loadTsconfig = (): typeof tsconfig => load('./tsconfig.cjs');
export const loadVite = (): typeof vite => load('./vite.cjs');
export const loadWatch = (): typeof watch => load('./watch.cjs');
