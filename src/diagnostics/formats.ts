// What the output formats say about where a bundle runs.
import type { Platform } from './fixes/verifier.js';

/** Those of which Rollup too says that they are for browsers. */
const SCRIPT_FORMATS = ['amd', 'iife', 'umd'];
const NODE_FORMATS = ['cjs', 'commonjs'];

export const isScriptFormat = (format: string): boolean => SCRIPT_FORMATS.includes(format);

/** Undefined if it may be either. */
export function platformOfFormats(formats: readonly string[]): Platform | undefined {
  if (formats.some(isScriptFormat)) return 'browser';
  return formats.length > 0 && formats.every((format) => NODE_FORMATS.includes(format)) ? 'node' : undefined;
}
