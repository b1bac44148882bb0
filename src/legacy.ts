import type { LegacyOptions, NodeResolvePlugin } from '../types/api.cjs';
import { translateLegacyOptions } from './options/legacy.js';
import { nodeResolve as createPlugin } from './plugin/node-resolve.js';

export function nodeResolve(options?: LegacyOptions): NodeResolvePlugin {
  return createPlugin(translateLegacyOptions(options ?? {}));
}

export default nodeResolve;
