import { loadJsonc } from '../../libraries/load.js';
import type { Manifest } from '../../package/manifest.js';
import { type Finding, notice } from '../fixes/finding.js';
import type { Diagnosis } from '../fixes/fix.js';

/** In Shift JIS the second byte of a character may be a backslash, which then escapes what follows. */
const BACKSLASH_IN_CHARACTER = /\P{ASCII}\\/u;

export function diagnoseBrokenManifest({ path, content: { text } }: Manifest): Diagnosis {
  if (text.trim() === '') return { cause: `${path} is not valid JSON: the file is empty`, fixes: [] };
  const error = loadJsonc().findSyntaxError(text, { disallowComments: true });
  if (error === undefined) return { cause: `${path} does not hold a JSON object`, fixes: [] };
  const cause = `${path} is not valid JSON: ${error}`;
  const line = text.split(/\r\n?|\n/)[Number(/line (\d+)/.exec(error)?.[1]) - 1] ?? '';
  if (!text.includes('\ufffd') || !BACKSLASH_IN_CHARACTER.test(line)) return { cause, fixes: [] };
  return {
    cause,
    notes: [
      'The likely cause is its encoding: it is not UTF-8, and in Shift JIS a character can end in a backslash byte.'
    ],
    fixes: [{ kind: 'save-as-utf8', file: path }]
  };
}

export function findUnreadableManifest(manifest: Manifest, ...more: string[]): Finding {
  const { cause, notes = [], fixes } = diagnoseBrokenManifest(manifest);
  return { ...notice('ERR_INVALID_PACKAGE_CONFIG', cause, ...more, ...notes), fixes };
}
