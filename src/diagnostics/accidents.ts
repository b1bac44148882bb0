// `unresolved: 'error'`: the imports that would be left external although nobody has chosen that.
import type { PluginContext } from 'rollup';
import { isOptionalFor } from '../package/manifest.js';
import type { Resolver } from '../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../resolver/specifier.js';
import type { Host } from '../host/host.js';
import { isInGraph, wrapperOf } from './failures-behind-logs.js';
import type { Diagnostic } from './fixes/diagnostic.js';
import { type Log, printable, quote } from './fixes/text.js';
import type { Failure, Failures } from './noted-failures.js';

const MAX_LINES = 10;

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
      (!!host.isRolldown && host.plugins.some(({ name }) => name === 'commonjs')) ||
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

/** The more causes, the less room each gets: its own lines, one line, or only the name of its import. */
export function describeAccidents(specifiers: readonly string[], diagnostics: readonly Diagnostic[]): Log {
  const count = `${specifiers.length} ${specifiers.length === 1 ? 'import' : 'imports'}`;
  const messages = diagnostics.map(({ log }) => log.message);
  const fitsWhole = messages.length === 1 || messages.join('\n').split('\n').length <= MAX_LINES;
  const lines = fitsWhole
    ? messages
    : messages.slice(0, MAX_LINES).map((text) => text.replaceAll('\n  ', ' '));
  const isWhole = lines.length > 0 && lines.length === messages.length;
  const rest = isWhole ? [] : [printable(`All ${count}: ${specifiers.map(quote).join(', ')}.`)];
  const opening = `${count} would be left external, and \`unresolved\` is 'error':`;
  return { message: [opening, ...lines, ...rest].join('\n'), pluginCode: 'UNRESOLVED_IMPORTS' };
}
