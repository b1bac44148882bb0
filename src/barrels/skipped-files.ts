// Reads skipped files from the disk, which costs about a tenth of loading them. That decides which star is opened
// first and where a stand-in leads, never what a name means.
import path from 'node:path';
import type { PluginContext } from 'rollup';
import { isFatalError } from '../fs/fatal-error.js';
import { isInstalled, TYPESCRIPT_FILE } from '../fs/paths.js';
import { COMMONJS_HELPERS_ID, isProxyId, proxyIdOf, withoutProxy } from '../host/commonjs.js';
import { findSources, lex, type Lexed } from '../package/module-syntax.js';
import type { Node } from './stand-ins.js';
import type { ReadExports } from './stars.js';
import type { Targets } from './targets.js';
import { SCRIPT } from './waiting.js';

const COMPONENT = /\.(?:vue|svelte)$/;
const SCRIPT_ELEMENT = /<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>(.*?)<\/script>/gs;

interface Import {
  readonly id: string;
  readonly kind: 'import' | 'require' | 'dynamic';
  readonly isDoubtful: boolean;
}

export class SkippedFiles {
  private readonly texts: Map<string, { code: string; lexed: Lexed | undefined; isTypeScript: boolean }> =
    new Map();
  private readonly imports: Map<string, { list: Import[]; isKnown: boolean }> = new Map();

  constructor(
    private readonly context: PluginContext,
    private readonly targets: Targets
  ) {}

  readonly exportsOf: ReadExports = (file) => {
    const exports = this.textOf(file).lexed?.[1].filter(({ typeOnly }) => !typeOnly) ?? [];
    return {
      names: exports.flatMap((one) => (one.type === 'reexport-all' ? [] : one.name)),
      stars: exports.flatMap(
        (one) => (one.type === 'reexport-all' && this.targets.guess(one.from, file)?.id) || []
      )
    };
  };

  /** Adds to a graph of the loaded modules all the files that these lead to. */
  async addTo(graph: Map<string, Node>, roots: readonly string[]): Promise<void> {
    const pending = new Set(roots);
    const proxied = new Set([...graph.keys()].filter(isProxyId).map(withoutProxy));
    for (const file of pending) {
      const { list, isKnown } = this.imports.get(file) ?? (await this.findImports(file));
      const [imports, dynamicImports, doubtful]: [string[], string[], string[]] = [[], [], []];
      for (const { id, kind, isDoubtful } of list) {
        const proxy = proxied.has(id) ? proxyIdOf(id, kind === 'require' ? 'proxy' : 'es-import') : id;
        const next = graph.has(proxy) ? proxy : id;
        (kind === 'dynamic' ? dynamicImports : imports).push(next);
        if (isDoubtful) doubtful.push(next);
        if (!graph.has(next) && path.isAbsolute(id)) pending.add(id);
      }
      graph.set(file, { imports, dynamicImports, doubtful, state: isKnown ? 'skipped' : 'unknown' });
    }
  }

  private async findImports(file: string): Promise<{ list: Import[]; isKnown: boolean }> {
    const { code, lexed, isTypeScript } = this.textOf(file);
    const { sources = [], isCommonjs } = (lexed && findSources(code, lexed)) ?? {};
    const found = { list: [] as Import[], isKnown: lexed !== undefined };
    if (isCommonjs) found.list.push({ id: COMMONJS_HELPERS_ID, kind: 'import', isDoubtful: false });
    for (const { source, kind, takesNames } of sources) {
      const answer = this.targets.ask(source, file, kind === 'require');
      const target = answer instanceof Promise ? await answer : answer;
      // A compiler may rewrite an import that nobody resolves. In a package, it is an optional one.
      found.isKnown &&= target !== undefined || isInstalled(file);
      if (target === undefined || (target.external && path.isAbsolute(target.id))) continue;
      found.list.push({ id: target.id, kind, isDoubtful: isTypeScript && takesNames });
    }
    this.imports.set(file, found);
    this.texts.delete(file);
    return found;
  }

  /** Data, and a file with a query, count as empty. */
  private textOf(file: string): { code: string; lexed: Lexed | undefined; isTypeScript: boolean } {
    let text = this.texts.get(file);
    if (text !== undefined) return text;
    const isComponent = COMPONENT.test(file);
    const whole = isComponent || SCRIPT.test(file) ? this.read(file) : '';
    const scripts = isComponent && [...(whole ?? '').matchAll(SCRIPT_ELEMENT)];
    const code = scripts ? scripts.map(([, script]) => script).join(';\n') : (whole ?? '');
    const isTypeScript = scripts
      ? scripts.some(([element]) => /^[^>]*\blang=.ts/.test(element))
      : TYPESCRIPT_FILE.test(file);
    this.texts.set(file, (text = { code, lexed: whole === undefined ? undefined : lex(code), isTypeScript }));
    return text;
  }

  private read(file: string): string | undefined {
    const { fs } = this.targets.resolver.layout;
    try {
      const code = fs.readCode(fs.nodeAt(file));
      if (code !== undefined && this.context.meta.watchMode) this.context.addWatchFile(file);
      return code;
    } catch (error) {
      // The file is then loaded, and the host reports it.
      if (isFatalError(error)) return undefined;
      throw error;
    }
  }
}
