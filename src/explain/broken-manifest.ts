import { findSyntaxError } from '../fs/json-syntax.js';
import type { Manifest } from '../package/manifest.js';

export function describeBrokenManifest({ path, content: { text } }: Manifest): string {
  if (text.trim() === '') return `${path} is not valid JSON: the file is empty`;
  const error = findSyntaxError(text, { disallowComments: true });
  return error === undefined ? `${path} does not hold a JSON object` : `${path} is not valid JSON: ${error}`;
}
