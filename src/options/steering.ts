import type { Settings } from './settings.js';

/** The options that are set and are beyond Vite's `resolve` config. */
export function steeringOptionsOf({ options, resolveOnly, fallback, packages }: Settings): string[] {
  const { customResolveOptions, dedupe, externals, jail, modulePaths, rootDir, tsconfig } = options;
  const moduleDirectories = options.moduleDirectories ?? customResolveOptions?.moduleDirectory;
  const dedupesElsewhere = typeof dedupe === 'function' || (dedupe && rootDir);
  const all = {
    dedupe: dedupesElsewhere,
    externals,
    fallback,
    jail,
    moduleDirectories,
    modulePaths,
    packages,
    resolveOnly,
    tsconfig
  };
  return Object.entries(all).flatMap(([name, value]) => (value ? name : []));
}
