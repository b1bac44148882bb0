import type { Settings } from '../options/settings.js';
import { optionsThat, overridingOptions, type ViteEffect } from '../options/table.js';
import type { ViteConfig } from './types.js';

/** The options that cannot apply under this config. */
export function noticesFor(
  { options, moduleDirectories, skipsModules }: Settings,
  { command, environments }: ViteConfig,
  usesRolldown: boolean
): string[] {
  const say = (effect: ViteEffect, words: string): string[] =>
    optionsThat(options, effect).map((name) => `\`${name}\` ${words}`);
  const notices = [
    ...say('if-vite-fails', 'applies only to imports that Vite cannot resolve itself'),
    ...say('none', 'has no effect in Vite')
  ];
  if (!moduleDirectories.includes('node_modules'))
    notices.push('`moduleDirectories` cannot stop Vite from searching node_modules as well');
  if (skipsModules && (usesRolldown || command === 'serve'))
    notices.push(
      `\`lazyBarrels\` ${usesRolldown ? 'has no effect in this Vite, whose Rolldown has lazy barrels of its own' : 'applies only in builds'}`
    );
  if (command === 'serve') {
    notices.push(
      ...say('overrides-in-builds', 'has no effect in the dev server, which cannot leave an import external'),
      ...say('builds-only', 'applies only in builds')
    );
  }
  const overriding = environments === undefined ? overridingOptions(options) : [];
  if (overriding.length > 0)
    notices.push(`Overriding Vite with \`${overriding.join('`, `')}\` needs Vite 6 or later`);
  return notices;
}
