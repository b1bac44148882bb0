// A CommonJS file in a build without the commonjs plugin, and what else the build will need once it has that.
import type { Outcome, ResolvedImport, ResolveRequest } from '../../resolver/outcome.js';
import { isOptionalFor } from '../../package/manifest.js';
import { packageNameOf } from '../../resolver/specifier.js';
import { platformFix } from '../fixes/branches.js';
import { type Diagnostic, diagnosticOf } from '../fixes/diagnostic.js';
import { all, type Fix } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Platform, Verifier } from '../fixes/verifier.js';
import { isInstalled } from '../../fs/paths.js';

const MAX_REQUESTS = 3000;
const REQUIRE_CALL = /^(?!\s*(?:\/\/|\*)).*?\brequire\(\s*(["'])([^"'\n]+)\1\s*\)/gm;
const COMMONJS: Fix = { kind: 'add-plugin', name: 'commonjs' };

/** The imports of packages, and the `require()` calls behind them that the commonjs plugin would follow. */
function followRequires(verifier: Verifier, file: string): { request: ResolveRequest; outcome: Outcome }[] {
  const found: { request: ResolveRequest; outcome: Outcome }[] = [
    ...(verifier.circumstances.packageImports?.() ?? [])
  ];
  const follow = (specifier: string, importer: string | undefined): void => {
    const request = { specifier, importer, isRequire: true, isEntry: false };
    found.push({ request, outcome: verifier.resolver.resolve(request) });
  };
  follow(file, undefined);
  const read = new Set<string>();
  for (const { outcome } of found) {
    if (outcome.kind !== 'file' || read.has(outcome.path) || found.length > MAX_REQUESTS) continue;
    read.add(outcome.path);
    for (const [, , specifier = ''] of verifier.codeOf(outcome.path).matchAll(REQUIRE_CALL)) {
      follow(specifier, outcome.path);
    }
  }
  return found;
}

/** The platforms of which the next build would ask for one. */
function platformsToOffer(verifier: Verifier, file: string): Platform[] {
  const { circumstances, settings } = verifier;
  if (settings.importConditions.has('node') || settings.importConditions.has('browser')) return [];
  const found = followRequires(verifier, file);
  const usesBuiltins = found.some(({ outcome }) => outcome.kind === 'builtin');
  const lacksOptional = found.some(({ outcome, request }) => {
    const manifest = outcome.kind === 'unresolved' ? verifier.packageOf(request.importer) : null;
    return manifest !== null && isOptionalFor(manifest, packageNameOf(request.specifier));
  });
  if (!usesBuiltins && !lacksOptional) return [];
  const idOf = (outcome?: Outcome): string | undefined =>
    outcome?.kind === 'file' ? outcome.path : outcome?.kind;
  const hasBranch = (platform: Platform): boolean =>
    found.some(({ request, outcome }) => {
      const other = verifier.outcomeAfter(request, platformFix(verifier, platform));
      return other?.kind !== 'unresolved' && idOf(other) !== idOf(outcome);
    });
  if (circumstances.platform === 'browser') return ['browser'];
  if (circumstances.platform === undefined && hasBranch('browser')) return ['node', 'browser'];
  return lacksOptional || hasBranch('node') ? ['node'] : [];
}

/** Under `externals`, a package that the project imports and does not depend on is likely a forgotten peer. */
function fixByDeclaring(verifier: Verifier, { request }: ResolvedImport): Fix[] {
  const { externals } = verifier.settings;
  const name = packageNameOf(request.specifier);
  if (
    !externals ||
    isInstalled(request.importer ?? '') ||
    verifier.packageOf(request.importer) !== verifier.layout.project()
  )
    return [];
  return verifier.verified(request, [{ kind: 'declare-peer', name }]);
}

/** `ways` are the imports that have led to the file. */
export function diagnoseCommonjsFile(
  verifier: Verifier,
  file: string,
  ways: readonly ResolvedImport[]
): Diagnostic {
  const cause = `${file} is CommonJS, which Rollup cannot read by itself`;
  const [declaring] = ways.flatMap((way) => fixByDeclaring(verifier, way));
  if (declaring?.kind === 'declare-peer')
    return diagnosticOf(verifier, 'COMMONJS_FILE', {
      cause,
      notes: [
        `\`externals\` does not leave ${quote(declaring.name)} out, as the project does not depend on it. With the commonjs plugin, the library would hold a copy of it.`
      ],
      fixes: [declaring, COMMONJS]
    });
  const fixes = platformsToOffer(verifier, file).map((platform) =>
    all(COMMONJS, platformFix(verifier, platform))
  );
  return diagnosticOf(verifier, 'COMMONJS_FILE', {
    cause,
    notes:
      fixes.length > 0
        ? ['What the packages require depends on where the bundle runs, which no option says.']
        : [],
    fixes: fixes.length > 0 ? fixes : [COMMONJS]
  });
}
