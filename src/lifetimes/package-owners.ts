import { withoutAttributes } from '../host/module-graph.js';
import type { Manifest } from '../package/manifest.js';
import type { FileOutcome } from '../resolver/outcome.js';
import type { Layout } from '../resolver/layout.js';

/**
 * The manifest that speaks for a file, where that is not the nearest one. `getPackageInfoForId` is not told
 * which build asks, so this belongs to the instance, and the latest build to reach a file decides.
 */
export class PackageOwners {
  private readonly byFile: Map<string, { folder: string; build: symbol }> = new Map();
  /** Maps a file that Vite has pre-bundled to its source. */
  sourceOf: ((file: string) => string | undefined) | undefined = undefined;

  note({ path, found: { node, owner, mapping, field } }: FileOutcome, build: symbol): void {
    // Only a key, a field, a browser map or a link can lead past the nearest manifest.
    const mayBeFarther = (mapping ?? field) !== undefined || owner?.browserMap !== undefined;
    if (owner !== null && (node.path !== path || (mayBeFarther && owner.directory !== node.parent))) {
      this.byFile.set(path, { folder: owner.directory.path, build });
    } else if (this.byFile.size > 0 && this.byFile.get(path)?.build !== build) {
      this.byFile.delete(path);
    }
  }

  manifestFor(layout: Layout, id: string): Manifest | null {
    if (typeof id !== 'string' || id.includes('\0')) return null;
    const file = layout.nodeOfId(withoutAttributes(id));
    if (file === undefined) return null;
    const source = this.sourceOf?.(file.path);
    if (source !== undefined) return this.manifestFor(layout, source);
    const folder = this.byFile.get(file.path)?.folder;
    const owner = folder === undefined ? null : layout.manifestAt(layout.fs.nodeAt(folder));
    return owner ?? layout.scopeOf(file.parent ?? file);
  }
}
