import type { Builds } from '../externals/externals-plugin.js';
import type { ContentCache } from '../fs/content-cache.js';
import type { Settings } from '../options/settings.js';

/** What this part needs of a plugin instance. */
export interface Instance extends Builds {
  readonly settings: Settings;
  readonly contentCache: ContentCache;
  readonly owners: { sourceOf: ((prebundled: string) => string | undefined) | undefined };
}
