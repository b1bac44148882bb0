// `resolveOnly` in a build of HTML pages, where a bare import loads only if an import map provides it.
import path from 'node:path';
import type { PluginContext, RenderedChunk } from 'rollup';
import type { Sink } from '../diagnostics/sink.js';
import { REAL_DISK } from '../fs/disk.js';
import { readText } from '../fs/read-text.js';
import { isJsonObject, parseJsonObject } from '../package/json.js';
import { packageNameOf } from '../resolver/specifier.js';

const COMMENT = /<!--.*?-->/gs;
const IMPORT_MAP = /<script\b[^>]*\btype\s*=\s*["']?importmap\b[^>]*>(.*?)<\/script>/gis;

/** The keys of each import map in a page. */
function importMapsIn(file: string): string[][] {
  const html = (readText(REAL_DISK, file) ?? '').replace(COMMENT, '');
  return [...html.matchAll(IMPORT_MAP)].map(([, text = '']) => {
    const { imports, scopes } = parseJsonObject(text) ?? {};
    return [imports, ...Object.values(scopes ?? {})].filter(isJsonObject).flatMap(Object.keys);
  });
}

export class Pages {
  /** The keys of their import maps. Undefined if the build has no page. */
  private readonly keys: readonly string[] | undefined;
  private readonly lacksMap: boolean;
  private readonly unprovided: Set<string> = new Set();

  constructor(
    entries: readonly string[],
    root: string,
    private readonly sinkOf: (context: PluginContext) => Sink
  ) {
    const pages = entries.filter((entry) => entry.endsWith('.html'));
    const maps = pages.map((page) => importMapsIn(path.resolve(root, page)));
    this.keys = pages.length > 0 ? maps.flat(2) : undefined;
    this.lacksMap = maps.some((ofPage) => ofPage.length === 0);
  }

  /** Whether to leave out an import that `resolveOnly` does not list. */
  leavesOut(context: PluginContext, id: string): boolean {
    if (this.lacksMap) {
      const cause =
        '`resolveOnly` was set aside, and all packages are bundled: a page with no import map cannot load a bare import';
      this.sinkOf(context).tell(context, ({ notice }) => [notice('IGNORED_OPTION', cause)]);
      return false;
    }
    const provides = (key: string): boolean => (key.endsWith('/') ? id.startsWith(key) : id === key);
    if (this.keys?.some(provides) === false) this.unprovided.add(id);
    return true;
  }

  /** Only the imports that tree-shaking has kept matter. */
  warnOfBareImports(context: PluginContext, { imports, dynamicImports, moduleIds }: RenderedChunk): void {
    const lazy = moduleIds.flatMap((id) => context.getModuleInfo(id)?.dynamicallyImportedIds ?? []);
    for (const id of [...imports, ...dynamicImports, ...lazy]) {
      if (!this.unprovided.delete(id)) continue;
      const cause = `\`resolveOnly\` has left the import "${id}" in a page whose import map lacks it. Add it to the map, or add "${packageNameOf(id)}" to \`resolveOnly\``;
      this.sinkOf(context).tell(
        context,
        ({ notice }) => [{ ...notice('BARE_IMPORT_IN_PAGE', cause), level: 'warn' }],
        { isEnforced: true }
      );
    }
  }
}
