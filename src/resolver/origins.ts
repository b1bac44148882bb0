import path from 'node:path';
import type { Layout } from './layout.js';
import type { Origin } from './lookup.js';
import type { Node, Outcome } from './outcome.js';

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

export interface Memo {
  outcome: Outcome;
  /** The file system's epoch, for an answer that a new file could change. */
  onlyInEpoch: number | undefined;
}

/** An origin with the answers that were given for it. */
export interface KnownOrigin extends Origin {
  imports: Map<string, Memo>;
  requires: Map<string, Memo>;
}

/** Groups importers that get the same answers, so that answers are remembered by directory. */
export class Origins {
  readonly byImporter: Map<string | undefined, KnownOrigin> = new Map();
  private readonly byFolder: Map<string, KnownOrigin[]> = new Map();
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
  }

  of(importer: string | undefined): KnownOrigin {
    let origin = this.byImporter.get(importer);
    if (origin === undefined) {
      const { layout } = this;
      origin = importer
        ? this.share(importer)
        : this.create(layout.canonicalAt(layout.settings.rootDir), false, false);
      this.byImporter.set(importer, origin);
    }
    return origin;
  }

  /** The file behind an id, which may have a query or a fragment. */
  fileOf(id: string): string {
    if (!id.includes('?') && !id.includes('#')) return id;
    const { fs } = this.layout;
    const readings = [id, id.replace(/\?.*/s, ''), id.replace(/[?#].*/s, ''), id.replace(/#[^/\\#]*$/, '')];
    return readings.find((file) => fs.kindOf(fs.nodeAt(file)) === 'file') ?? id.replace(/\?.*/s, '');
  }

  private share(importer: string): KnownOrigin {
    const file = this.fileOf(importer);
    const folder = path.dirname(file);
    const isTypeScript = TYPESCRIPT_FILE.test(file) || (file !== importer && TYPESCRIPT_FILE.test(importer));
    let siblings = this.byFolder.get(folder);
    if (siblings === undefined) this.byFolder.set(folder, (siblings = []));
    for (let index = 0; index < siblings.length; index++) {
      const sibling = siblings[index] as KnownOrigin;
      if (sibling.isTypeScript === isTypeScript) return sibling;
    }
    const origin = this.create(this.layout.canonicalAt(folder), true, isTypeScript);
    siblings.push(origin);
    return origin;
  }

  private create(directory: Node, hasImporter: boolean, isTypeScript: boolean): KnownOrigin {
    const { layout } = this;
    const hasMap = hasImporter && layout.settings.browser;
    const browserMap = hasMap ? layout.browserMapOf(layout.scopeOf(directory)) : undefined;
    return { directory, hasImporter, isTypeScript, browserMap, imports: new Map(), requires: new Map() };
  }
}
