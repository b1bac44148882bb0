import { loadJsonc } from '../../libraries/load.js';
import type { Manifest } from '../../package/manifest.js';
import { type Finding, notice } from '../fixes/finding.js';
import type { Diagnosis } from '../fixes/fix.js';

export function diagnoseBrokenManifest({ path, content: { text } }: Manifest): Diagnosis {
  if (text.trim() === '') return { cause: `${path} is not valid JSON: the file is empty`, fixes: [] };
  const error = loadJsonc().findSyntaxError(text, { disallowComments: true });
  if (error === undefined) return { cause: `${path} does not hold a JSON object`, fixes: [] };
  return { cause: `${path} is not valid JSON: ${error}`, fixes: [] };
}

export function findUnreadableManifest(manifest: Manifest, ...more: string[]): Finding {
  return notice('ERR_INVALID_PACKAGE_CONFIG', diagnoseBrokenManifest(manifest).cause, ...more);
}
