// A cure is a value that can be applied. Its words are made from it, so that they cannot promise anything else.
import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { literal, quote } from './text.js';

export type Cure =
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
  cures: Cure[];
}

export const write = (specifier: string): Cure => ({ kind: 'write', specifier, isGuess: false });
export const guess = (specifier: string): Cure => ({ kind: 'write', specifier, isGuess: true });
export const option = (name: keyof RollupNodeResolveOptions, value: unknown): Cure => ({
  kind: 'option',
  name,
  value
});

function phrase(cure: Cure): string {
  switch (cure.kind) {
    case 'write':
      return `write ${quote(cure.specifier)}`;
    case 'option': {
      const verb = typeof cure.value === 'object' && cure.name !== 'mainFields' ? 'add' : 'set';
      return `${verb} \`${cure.name}: ${literal(cure.value)}\``;
    }
    case 'add-extension':
      return `add ${literal(cure.extension)} to \`extensions\``;
    case 'undedupe':
      return 'take it out of `dedupe`';
    case 'follow-links':
      return 'turn `preserveSymlinks` off';
    case 'external':
      return `list ${typeof cure.pattern === 'string' ? 'it' : `\`${String(cure.pattern)}\``} in \`external\``;
    case 'install':
      return `install it with \`npm install${cure.name ? ` ${cure.name}` : ''}\`${cure.folder ? ` in ${cure.folder}` : ''}`;
    case 'build':
      return `build the package in ${cure.folder}`;
    case 'reinstall':
      return 'if the installed copy is damaged, reinstall it';
    case 'paths-target':
      return `change the target to ${quote(cure.target)}`;
    case 'save-as-utf8':
      return 'save it as UTF-8';
    case 'share-fs':
      return "pass a synchronous form of that file system as the plugin's `fs` option";
  }
}

/** The lines that offer the cures. */
export function wordCures(cures: readonly Cure[]): string[] {
  const [first] = cures;
  if (first === undefined) return [];
  if (first.kind === 'write' && first.isGuess) return [`Did you mean ${quote(first.specifier)}?`];
  return [
    `${cures
      .map(phrase)
      .join(', or ')
      .replace(/^./, (letter) => letter.toUpperCase())}.`
  ];
}
