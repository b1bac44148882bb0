// What a module imports and exports, from its text alone.
import type { StaticImport } from 'es-module-lexer';
import { loadLexer } from '../libraries/load.js';
import { isStaticImport } from '../package/module-syntax.js';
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

const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{},*]|[^\s{},*"']+/g;
const DIRECTIVE =
  /^(?:#!.*)?(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/|["']use strict["'];?)*["'](?!use strict["'])/;
const EXPORT_LIST = /\bexport\s*\{[^{}]*\}/g;

/** Notes what an import statement takes, from the part before its source. The lexer does not tell. */
function addBindings(head: string, { names, namespaces }: Import): void {
  const tokens =
    withoutComments(head)
      .replace(/^import|from\s*$/g, '')
      .match(TOKEN) ?? [];
  for (let at = 0, isInList = false; at < tokens.length; at++) {
    const token = tokens[at] as string;
    isInList ||= token === '{';
    if ('{},'.includes(token)) continue;
    if (tokens[at + 1] === 'as') at += 2;
    if (token === '*') namespaces.push(tokens[at] as string);
    else names.push(isInList ? token.replace(/^(["'])(.*)\1$/, '$2') : 'default');
  }
}

/** A copy would lose import attributes or a phase such as `defer`. */
const isPlain = ({ attributesStart, phase }: StaticImport): boolean => attributesStart < 0 && phase === null;

/** `code` is the text or its outline, and `rest` what the outline leaves out. */
function describe(text: string, code: string, rest?: string): ModuleInterface {
  const [imports, exports, , hasSyntax] = loadLexer().parse(code);
  const statements = imports.filter(isStaticImport);
  const module: ModuleInterface = {
    imports: new Map(),
    dynamicImports: imports.flatMap((use) => (use.type === 'dynamic' && !use.glob && use.specifier) || []),
    reexports: new Map(),
    exportedImports: new Map(),
    ownExports: new Set(),
    stars: [],
    hasKnownExports: hasSyntax || !/\b(?:exports|module)\b/.test(text),
    hasDirective: DIRECTIVE.test(text),
    ownCode() {
      const between = statements.map(({ importStart }, at) =>
        code.slice(statements[at - 1]?.importEnd ?? 0, importStart)
      );
      const last = code.slice(statements.at(-1)?.importEnd ?? 0);
      return rest ?? withoutComments(between.join(';') + last).replace(EXPORT_LIST, '');
    }
  };
  const isImport = ({ importStart }: StaticImport): boolean => code.startsWith('import', importStart);
  for (const statement of statements) {
    const { specifier, importStart, start } = statement;
    const taken = module.imports.get(specifier) ?? { names: [], namespaces: [], takesAll: false };
    module.imports.set(specifier, taken);
    taken.takesAll ||= !isPlain(statement) || module.dynamicImports.includes(specifier);
    if (!isImport(statement)) continue;
    const head = code.slice(importStart, start - 1);
    // We do not decode an escape in a name.
    taken.takesAll ||= head.includes('\\');
    addBindings(head, taken);
  }
  for (const exported of exports) {
    if (exported.type === 'direct') {
      module.ownExports.add(exported.name);
      continue;
    }
    const statement = imports[exported.importIndex] as StaticImport;
    const { from: source } = exported;
    const imported = exported.type === 'reexport' ? (exported.importName ?? undefined) : undefined;
    if (!isImport(statement)) {
      const taken = module.imports.get(source) as Import;
      if (imported === undefined) taken.takesAll = true;
      else taken.names.push(imported);
    }
    if (exported.type === 'reexport-all') module.stars.push(source);
    else if (!isPlain(statement)) module.ownExports.add(exported.name);
    else
      (isImport(statement) ? module.exportedImports : module.reexports).set(exported.name, {
        source,
        imported
      });
  }
  return module;
}

/** Undefined if the text cannot be understood. */
export function readInterface(text: string, isJavaScript: boolean): ModuleInterface | undefined {
  const { outline: code, rest } = isJavaScript ? { outline: text, rest: undefined } : outlineOf(text);
  try {
    return describe(text, code, rest);
  } catch {
    // A .js file may hold JSX.
    return isJavaScript ? readInterface(text, false) : undefined;
  }
}
