// A fix is a value that can be applied. Its words are made from it, so that they cannot promise anything else.
import type { RollupNodeResolveOptions } from '../../../types/api.cjs';
import { literal, quote } from './text.js';

export interface Install {
  kind: 'install';
  /** Without names, what the manifest in the folder declares. */
  names?: string[];
  /** The versions of the one package that will do. */
  range?: string;
  /** Without a folder, in the project. */
  folder?: string;
  isDev?: boolean;
  /** Whether the names are packages of the workspace, which must not be fetched. */
  isInWorkspace?: boolean;
}

/** Where each plugin goes. */
const PLUGINS = {
  commonjs: 'to `plugins`',
  inject: "last, as `inject({ process: 'process/browser.js', Buffer: ['buffer/index.js', 'Buffer'] })`",
  json: 'to `plugins`',
  replace: `first, as \`replace({ 'process.env.NODE_ENV': '"production"', preventAssignment: true })\``
};

const SET_GLOBALS =
  "import process from 'process/browser.js'; import { Buffer } from 'buffer/index.js'; globalThis.process = process; globalThis.Buffer = Buffer;";

export type Fix =
  | { kind: 'write'; specifier: string; isGuess: boolean }
  /** An object is merged into the option; anything else replaces it. */
  | { kind: 'option'; name: keyof RollupNodeResolveOptions; value: unknown }
  | { kind: 'add-extension'; extension: string }
  | { kind: 'undedupe'; name: string }
  | { kind: 'follow-links' }
  | { kind: 'external'; pattern: string | RegExp }
  | Install
  | { kind: 'declare-peer'; name: string }
  | { kind: 'add-plugin'; name: keyof typeof PLUGINS }
  /** For where the inject plugin cannot be installed. */
  | { kind: 'set-globals' }
  | { kind: 'define-global' }
  | { kind: 'ignore-require'; specifier: string }
  | { kind: 'include-commonjs'; pattern: string; isInVite: boolean }
  | { kind: 'import-type'; specifier: string }
  /** Steps that work only together. */
  | { kind: 'all'; steps: Fix[] }
  | { kind: 'build' | 'reinstall'; folder: string; file: string }
  | { kind: 'paths-target'; config: string; key: string; target: string }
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

export const stepsOf = (fix: Fix): Fix[] => (fix.kind === 'all' ? fix.steps : [fix]);

export function all(...given: (Fix | false | undefined)[]): Fix {
  const steps = given.flatMap((fix) => (fix ? stepsOf(fix) : []));
  return steps.length === 1 ? (steps[0] as Fix) : { kind: 'all', steps };
}

/** Matches packages and their subpaths, which a string in `external` does not. */
export function packagePattern(...names: string[]): RegExp {
  const choices = names.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  return new RegExp(`^${names.length > 1 ? `(${choices})` : choices}(/|$)`);
}

/** Those of the project's package manager. */
export interface Commands {
  /** With the folder to run it in, unless that is the project's. */
  install(fix: Install): string;
  build(folder: string): string;
}

function phrase(fix: Fix, commands: Commands): string {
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
    case 'install':
      return `run ${commands.install(fix)}`;
    case 'declare-peer':
      return `add ${quote(fix.name)} to "peerDependencies" or "dependencies" in package.json`;
    case 'set-globals':
      return `begin the entry with an import of a file that holds \`${SET_GLOBALS}\``;
    case 'define-global':
      return "set `output.intro: 'var global = globalThis;'`";
    case 'add-plugin':
      return `add @rollup/plugin-${fix.name} ${PLUGINS[fix.name]}`;
    case 'ignore-require':
      return `leave the call as it is with \`commonjs({ ignore: ${literal([fix.specifier])} })\``;
    case 'include-commonjs':
      return `add ${literal(fix.pattern)} to ${fix.isInVite ? '`build.commonjsOptions.include`' : "the commonjs plugin's `include`"}`;
    case 'import-type':
      return `write \`import type\` for ${quote(fix.specifier)}`;
    case 'all': {
      const steps = fix.steps.map((step) => phrase(step, commands));
      return `${steps.slice(0, -1).join(', ')} and ${steps.at(-1)}`;
    }
    case 'build':
      return `run \`${commands.build(fix.folder)}\` in ${fix.folder}`;
    case 'reinstall':
      return 'if the installed copy is damaged, reinstall it';
    case 'paths-target':
      return `change the target to ${quote(fix.target)}`;
    case 'share-fs':
      return "pass a synchronous form of that file system as the plugin's `fs` option";
  }
}

/** The lines that offer the fixes. */
export function describeFixes(fixes: readonly Fix[], commands: Commands): string[] {
  const [first] = fixes;
  if (first === undefined) return [];
  if (first.kind === 'write' && first.isGuess) return [`Did you mean ${quote(first.specifier)}?`];
  const [opening, ...others] = fixes.map((fix) => stepsOf(fix).slice(0, -1));
  // Steps that every fix begins with are said once.
  if (opening?.length && others.length > 0 && others.every((steps) => literal(steps) === literal(opening))) {
    const endings = fixes.flatMap((fix) => stepsOf(fix).slice(-1)).map((step) => phrase(step, commands));
    return [...describeFixes([all(...opening)], commands), `Then ${endings.join(', or ')}.`];
  }
  const or = fixes.some((fix) => fix.kind === 'all' && fix.steps.length > 2) ? '; or ' : ', or ';
  const sentence = fixes.map((fix) => phrase(fix, commands)).join(or);
  return [`${sentence.replace(/^./, (letter) => letter.toUpperCase())}.`];
}
