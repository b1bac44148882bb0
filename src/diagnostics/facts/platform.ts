// Decides where a bundle runs. Every rule goes by this, so no two logs of a build point different ways.
import path from 'node:path';
import { isInstalled } from '../../fs/paths.js';
import { statedPlatformOf } from '../../options/preferences.js';
import type { Facts } from './facts.js';
import type { Runtime } from '../fixes/verifier.js';

/** Those of which Rollup too says that they are for browsers. */
const SCRIPT_FORMATS = ['amd', 'iife', 'umd'];
const NODE_FORMATS = ['cjs', 'commonjs'];

/** Undefined if the bundle may run in either place. What its dependencies import says nothing of that. */
export function decidePlatform({ formats, observations, resolver }: Facts): Runtime | undefined {
  const script = formats.find((format) => SCRIPT_FORMATS.includes(format));
  if (script !== undefined) return { platform: 'browser', by: 'format', format: script };
  if (formats.length > 0 && formats.every((format) => NODE_FORMATS.includes(format)))
    return { platform: 'node', by: 'format' };
  const stated = statedPlatformOf(resolver.settings);
  if (stated !== undefined) return { platform: stated, by: 'options' };
  // Whoever imports a built-in in their own code is writing for Node.
  const isForNode = [...observations.builtinImports.values()].some(
    ({ importer = '' }) => path.isAbsolute(importer) && !isInstalled(importer)
  );
  return isForNode ? { platform: 'node', by: 'imports' } : undefined;
}
