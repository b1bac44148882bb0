import type { Instance } from '../lifetimes/instance.js';
import { MODE_CONDITION } from './hand-over.js';
import { PreResolver } from './pre-resolver.js';
import { runsInBrowser, type ViteEnvironment } from './types.js';

export const STYLE_SHEET: RegExp = /\.(?:css|less|s[ac]ss|styl|pcss)(?:\?|$)/;

/** Gives the style sheet that an `@import` means, if the `packages` option has a say about it. */
export type StyleOverrides = (specifier: string, importer: string) => string | undefined;

/** Vite resolves an `@import` with a condition and a main field of each language's own. */
export function styleOverrides(instance: Instance, { config, name }: ViteEnvironment): StyleOverrides {
  const resolvers = new Map<string, PreResolver>();
  return (specifier, importer) => {
    const language = /\.(less|s[ac]ss)$/.exec(importer)?.[1]?.replace('scss', 'sass') ?? 'style';
    const resolve = {
      ...config.resolve,
      conditions: [language, 'style', MODE_CONDITION],
      mainFields: [language, 'style'],
      extensions: { sass: ['.scss', '.sass', '.css'], less: ['.less', '.css'] }[language] ?? ['.css']
    };
    const preResolver =
      resolvers.get(language) ??
      new PreResolver(
        instance,
        config,
        { ...config, resolve },
        runsInBrowser(instance.settings, config, name, config)
      );
    resolvers.set(language, preResolver);
    const outcome = preResolver.withOptions.resolve({
      specifier,
      importer,
      isRequire: false,
      isEntry: false
    });
    return outcome.kind === 'file' && outcome.found.owner?.preferences && STYLE_SHEET.test(outcome.path)
      ? outcome.path
      : undefined;
  };
}
