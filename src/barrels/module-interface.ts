// What a module imports and exports, from its text alone.
import type { ExportSpecifier, ImportSpecifier } from 'es-module-lexer';
import { loadLexer } from '../libraries/load.js';
import { outlineOf, withoutComments } from './outline.js';

/** A name that a module takes from another. */
export interface Binding {
  readonly source: string;
  /** Undefined for the namespace. */
  readonly imported: string | undefined;
}

/** All that a module takes from one source. */
export interface Import {
  readonly names: string[];
  /** The local names of `import * as`. */
  readonly namespaces: string[];
  /** Whether it may take any name: by `export *`, by `import()`, or in a way that we do not know. */
  takesAll: boolean;
}

export interface ModuleInterface {
  /** The static imports and re-exports, by source, in their order. */
  readonly imports: Map<string, Import>;
  readonly dynamicImports: string[];
  readonly reexports: Map<string, Binding>;
  /** Names that it imports and then exports. Unlike a re-export, using one makes Rollup run the module. */
  readonly exportedImports: Map<string, Binding>;
  readonly ownExports: Set<string>;
  readonly stars: string[];
  /** False for CommonJS and data, whose names only a plugin can tell. */
  readonly hasKnownExports: boolean;
  /** Such as 'use client'. */
  readonly hasDirective: boolean;
  /** Its code, less the statements that only import or pass on. */
  ownCode(): string;
}

const STATIC = -1;
const IMPORT_META = -2;
const PLAIN_IMPORT = 1;
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{},*]|[^\s{},*"']+/g;
const DIRECTIVE =
  /^(?:#!.*)?(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|["']use strict["'];?)*["'](?!use strict["'])/;
const EXPORT_LIST = /\bexport\s*\{[^{}]*\}/g;

/** Pairs of an imported name and the name that it gets, from the part of a statement before its source. */
function pairsIn(head: string): [imported: string | undefined, as: string | undefined][] {
  const tokens =
    withoutComments(head)
      .replace(/^(?:import|export)|from\s*$/g, '')
      .match(TOKEN) ?? [];
  const pairs: ReturnType<typeof pairsIn> = [];
  const nameAt = (at: number): string | undefined => tokens[at]?.replace(/^(["'])(.*)\1$/, '$2');
  for (let at = 0, isInList = false; at < tokens.length; at++) {
    const token = tokens[at] as string;
    isInList ||= token === '{';
    if ('{},'.includes(token)) continue;
    const imported = token === '*' ? undefined : nameAt(at);
    const as = tokens[at + 1] === 'as' ? nameAt((at += 2)) : imported;
    pairs.push([isInList || token === '*' ? imported : 'default', as]);
  }
  return pairs;
}

function describe(
  code: string,
  [imports, exports, , hasSyntax]: readonly [
    readonly ImportSpecifier[],
    readonly ExportSpecifier[],
    boolean,
    boolean
  ],
  text: string,
  rest?: string
): ModuleInterface {
  const statements = imports.filter(({ d }) => d === STATIC);
  const module: ModuleInterface = {
    imports: new Map(),
    dynamicImports: imports.flatMap(({ d, n }) => (d > IMPORT_META && d !== STATIC && n ? n : [])),
    reexports: new Map(),
    exportedImports: new Map(),
    ownExports: new Set(),
    stars: [],
    hasKnownExports: hasSyntax || !/\b(?:exports|module)\b/.test(text),
    hasDirective: DIRECTIVE.test(text),
    ownCode() {
      const between = statements.map(({ ss }, at) => code.slice(statements[at - 1]?.se ?? 0, ss));
      return (
        rest ??
        withoutComments(between.join(';') + code.slice(statements.at(-1)?.se ?? 0)).replace(EXPORT_LIST, '')
      );
    }
  };
  const locals = new Map<string | undefined, Binding>();
  for (const { n: source = '', ss, s, a, t } of statements) {
    const taken = module.imports.get(source) ?? { names: [], namespaces: [], takesAll: false };
    module.imports.set(source, taken);
    const head = code.slice(ss, s - 1);
    // A copy would lose import attributes, a phase such as `defer`, or an escape in a name.
    const isPlain = a < 0 && t === PLAIN_IMPORT && !head.includes('\\');
    taken.takesAll ||= !isPlain || module.dynamicImports.includes(source);
    for (const [imported, as] of pairsIn(head)) {
      if (imported !== undefined) taken.names.push(imported);
      else if (head[0] === 'i') taken.namespaces.push(as as string);
      else taken.takesAll = true;
      if (as === undefined) module.stars.push(source);
      else if (isPlain) (head[0] === 'i' ? locals : module.reexports).set(as, { source, imported });
    }
  }
  for (const { n: name, ln: local } of exports) {
    if (module.reexports.has(name)) continue;
    const binding = locals.get(local);
    if (binding === undefined) module.ownExports.add(name);
    else module.exportedImports.set(name, binding);
  }
  return module;
}

/** Undefined if the text cannot be understood. */
export function readInterface(text: string, isJavaScript: boolean): ModuleInterface | undefined {
  const lexer = loadLexer();
  lexer.initSync();
  const { outline: code, rest } = isJavaScript ? { outline: text, rest: undefined } : outlineOf(text);
  try {
    return describe(code, lexer.parse(code), text, rest);
  } catch {
    // A .js file may hold JSX.
    return isJavaScript ? readInterface(text, false) : undefined;
  }
}
