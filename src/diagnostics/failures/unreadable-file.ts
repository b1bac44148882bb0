// A CommonJS or JSON file in a build without the plugin for it, and what else the build will need once it has that.
import { isInstalled } from '../../fs/paths.js';
import { statedPlatformOf } from '../../options/preferences.js';
import type { Outcome, ResolvedImport } from '../../resolver/outcome.js';
import { isOptionalImport } from '../../resolver/run-time.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { platformFix } from '../fixes/branches.js';
import type { Finding } from '../fixes/finding.js';
import { all, type Fix, packagePattern } from '../fixes/fix.js';
import { type Followed, followImports, pluginsFor } from '../fixes/plugins.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

/** The platforms of which the next build would ask for one. */
function platformFixes(verifier: Verifier, found: readonly Followed[]): Fix[] {
  if (statedPlatformOf(verifier.settings)) return [];
  const lacksOptional = found.some(
    ({ outcome, request }) => outcome.kind === 'unresolved' && isOptionalImport(verifier.resolver, request)
  );
  if (!lacksOptional && !found.some(({ outcome }) => outcome.kind === 'builtin')) return [];
  const idOf = (outcome?: Outcome): string | undefined =>
    outcome?.kind === 'file' ? outcome.path : outcome?.kind;
  const hasBranch = (fix: Fix): boolean =>
    found.some(({ request, outcome }) => {
      const other = verifier.outcomeAfter(request, fix);
      return other?.kind !== 'unresolved' && idOf(other) !== idOf(outcome);
    });
  const [node, browser] = [platformFix(verifier, 'node'), platformFix(verifier, 'browser')];
  if (browser && (!node || hasBranch(browser))) return node ? [node, browser] : [browser];
  return node && (lacksOptional || hasBranch(node)) ? [node] : [];
}

/** Under `externals`, a package that the project imports and does not depend on is likely a forgotten peer. */
function fixByDeclaring(verifier: Verifier, { request }: ResolvedImport): Fix[] {
  const isOwn =
    !isInstalled(request.importer ?? '') &&
    verifier.packageOf(request.importer) === verifier.layout.project();
  const name = packageNameOf(request.specifier);
  return verifier.verified(request, [verifier.settings.externals && isOwn && { kind: 'declare-peer', name }]);
}

/** `external: ['react']` does not cover "react/jsx-runtime". With a plugin for it, the bundle would hold a second React. */
export function diagnoseExternalSubpath(verifier: Verifier, file: string): Finding | undefined {
  const { layout, circumstances } = verifier;
  const name = isInstalled(file) ? layout.namedPackageOfId(file)?.name : undefined;
  if (name === undefined || !circumstances.host?.isExternal?.(name, undefined, false)) return undefined;
  return verifier.finding('EXTERNAL_SUBPATH', {
    cause: `${file} was bundled although \`external\` has ${quote(name)}, since a string there does not cover subpaths`,
    fixes: [{ kind: 'external', pattern: packagePattern(name) }]
  });
}

/** `ways` are the imports that have led to the file. */
export function diagnoseUnreadableFile(
  verifier: Verifier,
  plugin: 'commonjs' | 'json',
  file: string,
  ways: readonly ResolvedImport[] = []
): Finding {
  const leftOut = diagnoseExternalSubpath(verifier, file);
  if (leftOut !== undefined) return leftOut;
  const [code, format] = plugin === 'json' ? ['JSON_FILE', 'JSON'] : ['COMMONJS_FILE', 'CommonJS'];
  const cause = `${file} is ${format}, which Rollup cannot read by itself`;
  const starts = [file, ...(verifier.circumstances.host?.entries ?? [])].map((specifier) => ({
    specifier,
    importer: undefined,
    isRequire: false,
    isEntry: true
  }));
  const found = followImports(verifier.circumstances.host, verifier.resolver, [
    ...starts,
    ...verifier.packageImports.map(({ request }) => request)
  ]);
  const plugins = all(...pluginsFor(verifier.circumstances.host, found, plugin));
  const [declaring] = ways.flatMap((way) => fixByDeclaring(verifier, way));
  if (declaring?.kind === 'declare-peer') {
    const note = `\`externals\` does not leave ${quote(declaring.name)} out, as the project does not depend on it. With the commonjs plugin, the library would hold a copy of it.`;
    return verifier.finding(code, { cause, notes: [note], fixes: [declaring, plugins] });
  }
  const fixes = platformFixes(verifier, found).map((fix) => all(plugins, fix));
  if (fixes.length === 0) return verifier.finding(code, { cause, fixes: [plugins] });
  return verifier.finding(code, {
    cause,
    notes: ['What the packages require depends on where the bundle runs, which no option says.'],
    fixes
  });
}
