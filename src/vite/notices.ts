import type { Settings } from '../options/settings.js';
import { steeringOptionsOf } from '../options/steering.js';
import type { ViteConfig } from './types.js';

const FALLBACK_ONLY = ['modulesOnly', 'ignoreSideEffectsForRoot', 'trace', 'fs'] as const;
const BUILDS_ONLY = ['resolveOnly', 'externals'] as const;

/** The options that cannot apply under this config. */
export function noticesFor(settings: Settings, { command, environments }: ViteConfig): string[] {
  const { options } = settings;
  const notices = FALLBACK_ONLY.filter((name) => options[name]).map(
    (name) => `\`${name}\` applies only to imports that Vite cannot resolve itself.`
  );
  if (!settings.allowFolderMapping)
    notices.push('`allowExportsFolderMapping` has no effect on what Vite resolves.');
  if (options.preferBuiltins !== undefined)
    notices.push('`preferBuiltins` has no effect: Vite handles built-ins.');
  if (!settings.moduleDirectories.includes('node_modules')) {
    notices.push('`moduleDirectories` cannot stop Vite from searching node_modules as well.');
  }
  if (command === 'serve') {
    for (const name of BUILDS_ONLY.filter((other) => settings[other])) {
      notices.push(`\`${name}\` has no effect in the dev server, which cannot leave an import external.`);
    }
    if (settings.duplicates !== 'ignore') notices.push('`duplicates` is checked only in builds.');
    if (settings.unresolved === 'error') notices.push('`unresolved` is checked only in builds.');
  }
  const preResolver = environments === undefined ? steeringOptionsOf(settings) : [];
  if (preResolver.length > 0)
    notices.push(`Overriding Vite with \`${preResolver.join('`, `')}\` needs Vite 6 or later.`);
  return notices;
}
