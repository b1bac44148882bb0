import type { LegacyOptions, NodeResolvePlugin } from '../types/api.cjs';
import { nodeResolve as createPlugin } from './index.js';
import { translateLegacyOptions } from './options/legacy.js';

export function nodeResolve(options?: LegacyOptions): NodeResolvePlugin {
  return createPlugin(translateLegacyOptions(options ?? {}));
}

export default nodeResolve;
