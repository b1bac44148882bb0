// A fix is a value that can be applied. Its words are made from it, so that they cannot promise anything else.
import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import { literal, quote } from './text.js';

export type Fix =
  | { kind: 'write'; specifier: string; isGuess: boolean }
  /** An object is merged into the option; anything else replaces it. */
  | { kind: 'option'; name: keyof RollupNodeResolveOptions; value: unknown }
  | { kind: 'add-extension'; extension: string }
  | { kind: 'undedupe'; name: string }
  | { kind: 'follow-links' }
  | { kind: 'external'; pattern: string | RegExp }
  /** Without names, what the manifest in the folder declares. Without a folder, in the project. */
  | { kind: 'install'; names?: string[]; folder?: string }
  | { kind: 'add-plugin'; name: 'commonjs' | 'inject' }
  | { kind: 'ignore-require'; specifier: string }
  | { kind: 'import-type'; specifier: string }
  /** Steps that work only together. */
  | { kind: 'all'; steps: Fix[] }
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

export function all(...given: (Fix | false | undefined)[]): Fix {
  const steps = given.flatMap((fix) => (fix && fix.kind === 'all' ? fix.steps : fix || []));
  return steps.length === 1 ? (steps[0] as Fix) : { kind: 'all', steps };
}

/** Matches a package and its subpaths, which a string in `external` does not. */
export const packagePattern = (name: string): RegExp =>
  new RegExp(`^${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(/|$)`);

/** Gives the command that installs these packages, or else those that are declared, in a folder. */
export type InstallCommand = (names: readonly string[], folder: string | undefined) => string;

const npmCommand: InstallCommand = (names) => ['npm install', ...names].join(' ');

function phrase(fix: Fix, command: InstallCommand): string {
  switch (fix.kind) {
    case 'write':
      return `write ${quote(fix.specifier)}`;
    case 'option': {
      const isEmptied = Array.isArray(fix.value) && fix.value.length === 0;
      const verb = typeof fix.value === 'object' && fix.name !== 'mainFields' && !isEmptied ? 'add' : 'set';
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
    case 'install': {
      const { names = [], folder } = fix;
      return `install it with \`${command(names, folder)}\`${folder ? ` in ${folder}` : ''}`;
    }
    case 'add-plugin':
      return fix.name === 'commonjs'
        ? 'add @rollup/plugin-commonjs to `plugins`'
        : "add @rollup/plugin-inject last, as `inject({ process: 'process/browser.js', Buffer: ['buffer/index.js', 'Buffer'] })`";
    case 'ignore-require':
      return `leave the call as it is with \`commonjs({ ignore: ${literal([fix.specifier])} })\``;
    case 'import-type':
      return `write \`import type\` for ${quote(fix.specifier)}`;
    case 'all': {
      const steps = fix.steps.map((step) =>
        step.kind === 'install' ? `run \`${command(step.names ?? [], step.folder)}\`` : phrase(step, command)
      );
      return `${steps.slice(0, -1).join(', ')} and ${steps.at(-1)}`;
    }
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
export function describeFixes(fixes: readonly Fix[], command: InstallCommand = npmCommand): string[] {
  const [first] = fixes;
  if (first === undefined) return [];
  if (first.kind === 'write' && first.isGuess) return [`Did you mean ${quote(first.specifier)}?`];
  const or = fixes.some((fix) => fix.kind === 'all' && fix.steps.length > 2) ? '; or ' : ', or ';
  const sentence = fixes.map((fix) => phrase(fix, command)).join(or);
  return [`${sentence.replace(/^./, (letter) => letter.toUpperCase())}.`];
}
