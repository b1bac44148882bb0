// Decides where a bundle runs. Every rule goes by this, so no two logs of a build point different ways.
import path from 'node:path';
import { isInstalled } from '../../fs/paths.js';
import { isOptionalImport } from '../../resolver/run-time.js';
import type { Facts } from './facts.js';
import type { Failure } from './notes.js';
import { findSkippedBranch } from '../fixes/branches.js';
import type { Runtime, Verifier } from '../fixes/verifier.js';

/** Those of which Rollup too says that they are for browsers. */
const SCRIPT_FORMATS = ['amd', 'iife', 'umd'];
const NODE_FORMATS = ['cjs', 'commonjs'];

/** Whether a failure is mended on Node: by a `require()` that waits there, or by the importer's own "node" branch. */
function pointsToNode(verifier: Verifier, { request, outcome }: Failure): boolean {
  const manifest = verifier.packageOf(request.importer);
  if (manifest === null) return false;
  const isAbsent = request.isRequire && outcome.cause.reason === 'no-package';
  if (isAbsent && isOptionalImport(verifier.resolver, request)) return true;
  return (
    manifest !== verifier.layout.project() && findSkippedBranch(verifier, request, ['node']) !== undefined
  );
}

/** `verifier` is one that knows no platform yet. Undefined if the bundle may run in either place. */
export function decidePlatform(
  { failures, forbidden, formats, observations }: Facts,
  verifier: Verifier
): Runtime | undefined {
  const script = formats.find((format) => SCRIPT_FORMATS.includes(format));
  if (script !== undefined) return { platform: 'browser', by: 'format', format: script };
  if (formats.length > 0 && formats.every((format) => NODE_FORMATS.includes(format)))
    return { platform: 'node', by: 'format' };
  const stated = (['node', 'browser'] as const).find((name) => verifier.settings.importConditions.has(name));
  if (stated !== undefined) return { platform: stated, by: 'options' };
  // Whoever imports a built-in in their own code is writing for Node.
  const isForNode =
    [...observations.builtinImports.values()].some(
      ({ importer = '' }) => path.isAbsolute(importer) && !isInstalled(importer)
    ) || [...failures, ...forbidden].some((failure) => pointsToNode(verifier, failure));
  return isForNode ? { platform: 'node', by: 'imports' } : undefined;
}
