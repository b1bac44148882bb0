// `unresolved: 'error'`: the imports that would be left external although nobody has chosen that.
import type { PluginContext } from 'rollup';
import { isOptionalFor } from '../package/manifest.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../resolver/specifier.js';
import type { Host } from '../host/host.js';
import { isInGraph, wrapperOf } from './failures-behind-logs.js';
import type { Failure, Failures } from './noted-failures.js';

export function isAccident(
  resolver: Resolver,
  { isLeftUnresolved, request: { specifier, importer } }: Failure
): boolean {
  if (!isLeftUnresolved || isPath(specifier)) return false;
  if (isBuiltin(specifier)) return resolver.settings.platform === 'browser';
  const manifest = resolver.layout.packageOf(resolver.originOf(importer).directory);
  return manifest === null || !isOptionalFor(manifest, packageNameOf(specifier));
}

export function findAccidents(
  context: PluginContext,
  host: Host,
  resolver: Resolver,
  all: Failures
): Failure[] {
  return [...all].flatMap(([specifier, failures]) => {
    // The commonjs plugin retries a failed `require()` from a virtual module, and that may succeed.
    const isLeftOut =
      !host.wrapsCommonjs ||
      failures.some(({ isLeftUnresolved, request }) => isLeftUnresolved && !request.isRequire);
    return failures.filter(
      (failure) =>
        isLeftOut &&
        failure.importerId !== wrapperOf(specifier) &&
        isAccident(resolver, failure) &&
        isInGraph(context, failure)
    );
  });
}
