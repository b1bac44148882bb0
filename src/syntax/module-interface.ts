// What a module imports and exports, from its code alone.
import type { StaticImport } from 'es-module-lexer';
import { append } from '../libraries/lists.js';
import { findSources, isBareImport, isStaticImport, lex } from './module-syntax.js';
import { namesProperty, type Parse, type Syntax, treeOf, walk } from './tree.js';

export const ALL: unique symbol = Symbol('all names');
export type Name = string | typeof ALL;

/** All the statements that name one source. */
export interface Source {
  /** As in `import './a.js'`. */
  isBare: boolean;
  /** It has attributes or a phase, or is the source of an `import()` too. */
  takesAll: boolean;
}

const nameOf = (syntax: unknown): string => {
  const { name, value } = syntax as { name?: string; value?: string };
  return name ?? (value as string);
};

/** For each identifier in the code, the members that are read from it. Any other use, as in `f(d3)`, is ALL. */
function findMentions(tree: Syntax, isPassedOn: (name: string) => boolean): Map<string, Set<Name>> {
  const mentions = new Map<string, Set<Name>>();
  walk(tree, (syntax, parent, field) => {
    if (syntax.source && syntax.type !== 'ImportExpression') return false;
    if (syntax.type === 'ExportSpecifier') return !isPassedOn(nameOf(syntax.exported));
    if (syntax.type !== 'Identifier' || namesProperty(parent, field)) return true;
    const property = field === 'object' && !parent?.optional ? (parent?.property as Syntax) : undefined;
    const member = parent?.computed ? property?.value : property?.name;
    const members = mentions.get(nameOf(syntax)) ?? new Set();
    mentions.set(nameOf(syntax), members.add(typeof member === 'string' ? member : ALL));
    return true;
  });
  return mentions;
}

export class ModuleInterface {
  /** The sources of its imports and re-exports, in their order. */
  readonly sources: Map<string, Source> = new Map();
  /** Undefined for an `import()` whose argument is no plain string. */
  readonly dynamicSources: Set<string | undefined> = new Set();
  readonly passed: Map<string, { source: string; name: Name }> = new Map();
  /** The names whose use makes Rollup run it: those that it declares, or imports and then exports. */
  readonly own: Set<string> = new Set();
  readonly stars: string[] = [];
  readonly isBarrel: boolean;
  /** False if the lexer refuses the code. */
  readonly isKnown: boolean;
  readonly hasAttributes: boolean = false;
  /** Whether it is an ES module whose imports and export names say all that Rollup takes from it when it drops it. */
  readonly isPlain: boolean;
  /** As in `import { a } from './a.js'; export { a };`. Only the tree tells whether its own code uses `a` too. */
  private readonly exportsImports: boolean = false;
  private readonly importStatements: string[] = [];
  private used: Map<string, Name[]> | null | undefined = undefined;

  constructor(
    private readonly code: string,
    private readonly parse: Parse
  ) {
    const lexed = lex(code);
    const [imports = [], exports = [], , hasModuleSyntax = false] = lexed ?? [];
    const isImport = ({ importStart }: StaticImport): boolean => code.startsWith('import', importStart);
    for (const use of imports) {
      if (use.type === 'dynamic') this.dynamicSources.add(use.glob ? undefined : use.specifier);
      if (use.type !== 'import-meta' && (use.attributesStart >= 0 || use.phase !== null))
        this.hasAttributes = true;
    }
    for (const statement of imports.filter(isStaticImport)) {
      const { specifier, importStart, importEnd, attributesStart, phase } = statement;
      const source = this.sources.get(specifier) ?? { isBare: true, takesAll: false };
      this.sources.set(specifier, source);
      source.isBare &&= isBareImport(code, statement);
      source.takesAll ||= attributesStart >= 0 || phase !== null || this.dynamicSources.has(specifier);
      if (!source.isBare && isImport(statement))
        this.importStatements.push(code.slice(importStart, importEnd));
    }
    for (const exported of exports) {
      if (exported.type === 'reexport-all') this.stars.push(exported.from);
      else if (exported.type === 'direct') this.own.add(exported.name);
      else {
        this.passed.set(exported.name, { source: exported.from, name: exported.importName ?? ALL });
        if (!isImport(imports[exported.importIndex] as StaticImport)) continue;
        this.own.add(exported.name);
        this.exportsImports = true;
      }
    }
    this.isBarrel = this.passed.size + this.stars.length > 0;
    this.isKnown = lexed !== undefined;
    // A plugin may emit an asset for `import.meta.url`, and Rollup orders `await import()` like a static import.
    this.isPlain =
      hasModuleSyntax &&
      !this.hasAttributes &&
      !imports.some(({ type }) => type === 'import-meta') &&
      !this.dynamicSources.has(undefined) &&
      !(this.dynamicSources.size > 0 && code.includes('await'));
  }

  /** What it imports or requires before it runs. Undefined if the lexer refuses the code. */
  get staticSources(): string[] | undefined {
    if (this.isPlain) return [...this.sources.keys()];
    return findSources(this.code)?.sources.flatMap(({ source, kind }) => (kind === 'dynamic' ? [] : source));
  }

  /** The names that its own code takes from a source. Worked out when first asked for. */
  usedFrom(source: string): readonly Name[] {
    if (this.sources.get(source)?.isBare) return [];
    if (this.used === undefined) this.used = this.findUsed();
    return this.used === null ? [ALL] : (this.used.get(source) ?? []);
  }

  private findUsed(): Map<string, Name[]> | null {
    const used = new Map<string, Name[]>();
    if (this.importStatements.length === 0) return used;
    // Read as `export { a } from`, an `import { a } from` tells the lexer its names, in a seventh of a parse's time.
    const lists = this.importStatements.map((statement) => statement.slice('import'.length).trimStart());
    if (!this.exportsImports && lists.every((list) => list[0] === '{')) {
      const [, exports] = lex(lists.map((list) => `export ${list}`).join(';')) ?? [];
      for (const one of exports ?? [])
        if (one.type === 'reexport') append(used, one.from, one.importName ?? ALL);
      return exports ? used : null;
    }
    const whole = this.exportsImports ? treeOf(this.code, this.parse) : null;
    const body = (whole ?? treeOf(this.importStatements.join(';'), this.parse))?.body as Syntax[] | undefined;
    if (body === undefined) return null;
    const statements = body.filter(({ type }) => type === 'ImportDeclaration');
    const isNamespace = ({ type }: Syntax): boolean => type === 'ImportNamespaceSpecifier';
    const hasNamespace = statements.some(({ specifiers }) => (specifiers as Syntax[]).some(isNamespace));
    const tree = whole ?? (hasNamespace ? treeOf(this.code, this.parse) : null);
    const mentions = tree && findMentions(tree, (name) => this.passed.has(name));
    for (const { source, specifiers } of statements) {
      for (const specifier of specifiers as Syntax[]) {
        const members: Iterable<Name> | undefined = mentions ? mentions.get(nameOf(specifier.local)) : [ALL];
        if (isNamespace(specifier)) for (const member of members ?? []) append(used, nameOf(source), member);
        else if (members)
          append(used, nameOf(source), specifier.imported ? nameOf(specifier.imported) : 'default');
      }
    }
    return used;
  }
}
