// A fix is a value that can be applied. Its words are made from it, so that they cannot promise anything else.
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { literal, quote } from './text.js';

export type Fix =
  | { kind: 'write'; specifier: string; isGuess: boolean }
  /** An object is merged into the option; anything else replaces it. */
  | { kind: 'option'; name: keyof RollupNodeResolveOptions; value: unknown }
  | { kind: 'add-extension'; extension: string }
  | { kind: 'undedupe'; name: string }
  | { kind: 'follow-links' }
  | { kind: 'external'; pattern: string | RegExp }
  /** Without a name, what the manifest in the folder declares. Without a folder, in the project. */
  | { kind: 'install'; name?: string; folder?: string }
  | { kind: 'build' | 'reinstall'; folder: string; file: string }
  | { kind: 'paths-target'; config: string; key: string; target: string }
  | { kind: 'save-as-utf8'; file: string }
  | { kind: 'share-fs' };

/** Why an import failed, what else is worth knowing, and what would mend it, best first. */
export interface Diagnosis {
  cause: string;
  notes?: string[];
  fixes: Fix[];
}

export const write = (specifier: string): Fix => ({ kind: 'write', specifier, isGuess: false });
export const guess = (specifier: string): Fix => ({ kind: 'write', specifier, isGuess: true });
export const option = (name: keyof RollupNodeResolveOptions, value: unknown): Fix => ({
  kind: 'option',
  name,
  value
});

function phrase(fix: Fix): string {
  switch (fix.kind) {
    case 'write':
      return `write ${quote(fix.specifier)}`;
    case 'option': {
      const verb = typeof fix.value === 'object' && fix.name !== 'mainFields' ? 'add' : 'set';
      return `${verb} \`${fix.name}: ${literal(fix.value)}\``;
    }
    case 'add-extension':
      return `add ${literal(fix.extension)} to \`extensions\``;
    case 'undedupe':
      return 'take it out of `dedupe`';
    case 'follow-links':
      return 'turn `preserveSymlinks` off';
    case 'external':
      return `list ${typeof fix.pattern === 'string' ? 'it' : `\`${String(fix.pattern)}\``} in \`external\``;
    case 'install':
      return `install it with \`npm install${fix.name ? ` ${fix.name}` : ''}\`${fix.folder ? ` in ${fix.folder}` : ''}`;
    case 'build':
      return `build the package in ${fix.folder}`;
    case 'reinstall':
      return 'if the installed copy is damaged, reinstall it';
    case 'paths-target':
      return `change the target to ${quote(fix.target)}`;
    case 'save-as-utf8':
      return 'save it as UTF-8';
    case 'share-fs':
      return "pass a synchronous form of that file system as the plugin's `fs` option";
  }
}

/** The lines that offer the fixes. */
export function describeFixes(fixes: readonly Fix[]): string[] {
  const [first] = fixes;
  if (first === undefined) return [];
  if (first.kind === 'write' && first.isGuess) return [`Did you mean ${quote(first.specifier)}?`];
  return [
    `${fixes
      .map(phrase)
      .join(', or ')
      .replace(/^./, (letter) => letter.toUpperCase())}.`
  ];
}
