import { isFatalError } from '../../fs/fatal-error.js';
import { isInstalled } from '../../fs/paths.js';
import type { Cause, ResolveRequest, Unresolved } from '../../resolver/outcome.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isBuiltin, isPath, packageNameOf } from '../../resolver/specifier.js';
import { diagnoseBrokenManifest } from './broken-manifest.js';
import { describeSkippedBranch, findSkippedBranch } from '../fixes/branches.js';
import { describeDedupe, fixByUndeduping } from '../fixes/dedupe.js';
import type { Finding } from '../fixes/finding.js';
import { type Diagnosis, option, packagePattern } from '../fixes/fix.js';
import { diagnoseBuiltin } from './builtins.js';
import { describeMapFailure, diagnoseMapFailure } from './map-failure.js';
import { diagnoseAlias } from './missing-alias.js';
import { diagnoseMissingFile } from './missing-file.js';
import { diagnoseMissingPackage } from './missing-package.js';
import { diagnoseMissingTarget } from './missing-target.js';
import { diagnoseVersion } from './version-range.js';
import { literal, quote } from '../fixes/text.js';
import { Verifier } from '../fixes/verifier.js';
import { diagnoseProvidedModule } from './provided-module.js';

function diagnoseRefusal(
  verifier: Verifier,
  request: ResolveRequest,
  cause: string,
  name: 'jail' | 'modulesOnly',
  value: unknown
): Diagnosis {
  const canBeExternal = !request.isEntry && !isPath(request.specifier);
  return {
    cause,
    fixes: verifier.verified(request, [
      option(name, value),
      canBeExternal && { kind: 'external', pattern: request.specifier }
    ])
  };
}

function diagnose(verifier: Verifier, request: ResolveRequest, cause: Cause): Diagnosis {
  // npm's "fs" is a placeholder whose `main` names no file.
  if (cause.reason === 'missing-target' && cause.field === 'main' && isBuiltin(request.specifier))
    return diagnoseBuiltin(verifier, request, request.specifier);
  const isAbsent =
    cause.reason === 'no-package' || (cause.reason === 'missing-target' && cause.key === undefined);
  const provided =
    isAbsent && !request.isEntry ? diagnoseProvidedModule(verifier, request.specifier) : undefined;
  if (provided !== undefined) return provided;
  switch (cause.reason) {
    case 'map':
      return diagnoseMapFailure(verifier, request, cause);
    case 'missing-target':
      return diagnoseMissingTarget(verifier, request, cause);
    case 'no-file':
      return diagnoseMissingFile(verifier, request, verifier.nodeAt(cause.file));
    case 'no-package':
      return diagnoseMissingPackage(verifier, request, cause);
    case 'no-alias':
      return diagnoseAlias(verifier, request, cause);
    case 'no-fallback': {
      const target = { ...request, specifier: cause.target, importer: undefined };
      // A target such as "util" means the package.
      const inner = isBuiltin(cause.target) ? [] : diagnose(verifier, target, cause.failure.cause).fixes;
      const fixes = inner.flatMap((fix) => {
        if (fix.kind === 'write') return option('fallback', { [cause.key]: fix.specifier });
        return fix.kind === 'install' ? fix : [];
      });
      const opening = `\`fallback\` maps ${quote(cause.key)} to ${quote(cause.target)}, which does not resolve from ${verifier.settings.rootDir}`;
      return {
        cause: opening,
        fixes:
          fixes.length > 0 || isPath(cause.target)
            ? verifier.verified(request, fixes)
            : [{ kind: 'install', names: [packageNameOf(cause.target)] }]
      };
    }
    case 'no-scope':
      return {
        cause: 'a "#" import needs a package.json with an "imports" field, and none is above the importer',
        fixes: []
      };
    case 'invalid-specifier':
      return { cause: `it is not a valid specifier (${cause.detail})`, fixes: [] };
    case 'broken-manifest':
      return diagnoseBrokenManifest(cause.manifest);
    case 'cycle':
      return {
        cause: `${quote(cause.key)} in the "${cause.field}" of ${cause.manifest.path} is part of a cycle`,
        fixes: []
      };
    case 'jail': {
      let wider = verifier.layout.canonicalAt(verifier.settings.jail as string);
      while (wider.parent && !verifier.layout.isWithin(verifier.nodeAt(cause.file), wider.path))
        wider = wider.parent;
      return diagnoseRefusal(
        verifier,
        request,
        `${cause.file.path} is outside \`jail\` (${verifier.settings.jail})`,
        'jail',
        wider.path
      );
    }
    case 'not-a-module': {
      const text = `${cause.file.path} is not an ES module, and \`modulesOnly\` is on`;
      return {
        ...diagnoseRefusal(verifier, request, text, 'modulesOnly', false),
        notes: verifier.circumstances.host
          ? []
          : ['To bundle CommonJS you also need @rollup/plugin-commonjs.']
      };
    }
    case 'fatal':
      return { cause: cause.message.replace(/\.$/, ''), fixes: [] };
  }
}

/** What has led the build to this copy of the package, or to the importer, comes before what is wrong there. */
function withRoute(
  verifier: Verifier,
  request: ResolveRequest,
  cause: Cause,
  diagnosis: Diagnosis
): Diagnosis {
  const { notes = [], fixes } = diagnosis;
  const undeduped = fixes.some(({ kind }) => kind === 'undedupe')
    ? undefined
    : fixByUndeduping(verifier, request);
  if (undeduped !== undefined && verifier.verified(request, [undeduped]).length > 0)
    return { cause: diagnosis.cause, notes: [`${describeDedupe(verifier, request)}.`], fixes: [undeduped] };
  const isAbsent =
    cause.reason === 'map'
      ? cause.field === 'exports'
      : cause.reason === 'no-package' || cause.reason === 'missing-target';
  const outdated =
    isAbsent && !isPath(request.specifier)
      ? diagnoseVersion(verifier, request.importer, packageNameOf(request.specifier))
      : undefined;
  if (outdated !== undefined) {
    // A slip in the project's own import is likelier than a stale install.
    const slips = isInstalled(request.importer ?? '') ? [] : fixes.filter(({ kind }) => kind === 'write');
    return {
      cause: diagnosis.cause,
      notes: [`${outdated.cause}.`, ...(outdated.notes ?? [])],
      fixes: [...slips, ...outdated.fixes]
    };
  }
  const isAboutImporter =
    !isBuiltin(request.specifier) &&
    cause.reason !== 'fatal' &&
    cause.reason !== 'no-fallback' &&
    request.specifier[0] !== '#';
  const manifest = isAboutImporter ? verifier.packageOf(request.importer) : null;
  const isDependency = manifest !== null && manifest !== verifier.layout.project();
  // A Node branch is no way out for a browser, and has imports of its own that fail there.
  const platforms = verifier.settings.importConditions.has('browser') ? [] : (['node', 'browser'] as const);
  const branch = isDependency ? findSkippedBranch(verifier, request, platforms) : undefined;
  if (branch === undefined) return diagnosis;
  const others = fixes.filter((fix) => literal(fix) !== literal(branch.fix));
  return {
    cause: diagnosis.cause,
    notes: [`${describeSkippedBranch(verifier, branch)}.`, ...notes],
    fixes: [branch.fix, ...others]
  };
}

/** What the host's own options have to do with a failure. It is likelier to be the mistake than what the disk lacks. */
function withCircumstances(verifier: Verifier, request: ResolveRequest, diagnosis: Diagnosis): Diagnosis {
  const {
    settings,
    circumstances: { host }
  } = verifier;
  const { specifier, importer } = request;
  const name = packageNameOf(specifier);
  if (!isPath(specifier) && name !== specifier && host?.isExternal?.(name, importer, false)) {
    const { externals } = settings.options;
    const include = [...(settings.externals?.include ?? []), name];
    return {
      cause: diagnosis.cause,
      notes: [`\`external\` has ${quote(name)}, but a string there does not cover subpaths.`],
      fixes: verifier.verified(request, [
        { kind: 'external', pattern: packagePattern(name) },
        option('externals', externals ? { include } : { from: [], include })
      ])
    };
  }
  if (!host?.config?.hasFileSystem || settings.options.fs) return diagnosis;
  return {
    cause: diagnosis.cause,
    notes: ["Rollup's own `fs` option is set, but this plugin has read the real disk."],
    fixes: [{ kind: 'share-fs' }]
  };
}

export function diagnoseFailure(verifier: Verifier, request: ResolveRequest, failure: Unresolved): Finding {
  let diagnosis: Diagnosis;
  try {
    const own = diagnose(verifier, request, failure.cause);
    const fixes = own.fixes.map((fix) => (fix.kind === 'all' ? fix : verifier.withPlugins([request], fix)));
    diagnosis = withCircumstances(
      verifier,
      request,
      withRoute(verifier, request, failure.cause, { ...own, fixes })
    );
  } catch (error) {
    if (!isFatalError(error)) throw error;
    diagnosis = { cause: error.message.replace(/\.$/, ''), fixes: [] };
  }
  return verifier.finding(failure.code, { ...diagnosis, request });
}

/** Outside a build. The warning about an `exports` or `imports` map has the cause alone. */
export function findFailure(
  resolver: Resolver,
  request: ResolveRequest,
  failure: Unresolved,
  withFixes: boolean = true
): Finding {
  const { code, cause } = failure;
  if (withFixes) return diagnoseFailure(new Verifier(resolver), request, failure);
  const text =
    cause.reason === 'map'
      ? describeMapFailure(cause)
      : diagnose(new Verifier(resolver), request, cause).cause;
  return { code, request, cause: text, fixes: [] };
}
