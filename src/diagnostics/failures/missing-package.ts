import { builtinModules } from 'node:module';
import { diagnoseTableRefusal } from './package-tables.js';
import { isInside, relativePath } from '../../fs/paths.js';
import { toList } from '../../options/preferences.js';
import { DEPENDENCY_FIELDS, isOptionalFor, lists, type Manifest } from '../../package/manifest.js';
import type { PathNode } from '../../fs/path-node.js';
import type { Cause, ResolveRequest } from '../../resolver/outcome.js';
import { isBuiltin, packageNameOf, typesPackageOf } from '../../resolver/specifier.js';
import { platformFix } from '../fixes/branches.js';
import { suitsImporter, fixByUndeduping } from '../fixes/dedupe.js';
import { diagnoseBuiltin } from './builtins.js';
import { type Fix, type Diagnosis, guess, option, write } from '../fixes/fix.js';
import { isPackageName } from '../fixes/package-manager.js';
import { diagnoseAliasedTypo, diagnoseUnknownAlias } from './missing-alias.js';
import { diagnoseMissingFile } from './missing-file.js';
import { likelyMeant } from '../fixes/spelling.js';
import { literal, quote } from '../fixes/text.js';
import type { Platform, Verifier } from '../fixes/verifier.js';

/** Fixes for a package that is installed, but not where the search has looked. */
function diagnoseMisplaced(
  verifier: Verifier,
  request: ResolveRequest,
  name: string,
  base: PathNode
): Diagnosis | undefined {
  const { layout, resolver, settings } = verifier;
  const unlinked = verifier.verified(request, [resolver.preserveSymlinks && { kind: 'follow-links' }]);
  if (unlinked.length > 0) {
    return {
      cause: `${quote(name)} is installed beside the importer's real path, which \`preserveSymlinks\` hides`,
      fixes: unlinked
    };
  }
  const undeduped = verifier.verified(request, [fixByUndeduping(verifier, request)]);
  if (undeduped.length > 0) {
    const cause = `\`dedupe\` looks for ${quote(name)} from ${base.path}, where it is not installed`;
    return { cause, fixes: [{ kind: 'install', names: [name], folder: base.path }, ...undeduped] };
  }
  // pnpm hoists what packages import without declaring it. From its global store, they no longer see that folder.
  const importing = layout.packageOf(base);
  const hoisted = layout
    .searchPathOf(layout.canonicalAt(settings.rootDir))
    .map((folder) => layout.fs.join(folder, '.pnpm/node_modules'));
  for (const folder of importing && verifier.isInstalled(importing) ? hoisted : []) {
    const copy = layout.manifestAt(layout.fs.join(folder, name));
    const paths = [...toList(settings.options.modulePaths), relativePath('', folder.path)];
    const fixes = verifier.verified(request, [
      copy !== null && suitsImporter(copy, name, importing) && option('modulePaths', paths)
    ]);
    if (fixes.length > 0)
      return {
        cause: `${quote(name)} is installed in ${folder.path}, but the importer's real path is outside that folder, as in pnpm's global store`,
        fixes
      };
  }
  const shared = resolver.findManifest(name, undefined);
  const isAtRoot = shared !== null && suitsImporter(shared, name, importing);
  const deduped = verifier.verified(request, [
    isAtRoot && option('dedupe', [...toList(settings.options.dedupe), name])
  ]);
  if (deduped.length === 0) return undefined;
  return {
    cause: `${quote(name)} is installed for ${settings.rootDir}, but the importer's real path is outside that folder`,
    fixes: deduped
  };
}

/** The manifests that could declare a package for an importer, nearest first. */
function manifestsAbove({ layout }: Verifier, base: PathNode): Manifest[] {
  const manifests: Manifest[] = [];
  for (let folder: PathNode | undefined = base; folder !== undefined; folder = folder.parent) {
    const manifest = layout.manifestAt(folder);
    if (manifest !== null) manifests.push(manifest);
  }
  return manifests;
}

/** A plain `npm install` brings neither optional peers nor the devDependencies of an installed package. */
function diagnoseDeclared(
  verifier: Verifier,
  name: string,
  base: PathNode,
  install: Fix[]
): Diagnosis | undefined {
  let weak: string | undefined;
  for (const manifest of manifestsAbove(verifier, base)) {
    const fields = DEPENDENCY_FIELDS.filter((field) => lists(manifest, field, name));
    const isOptional = isOptionalFor(manifest, name);
    if (fields.length === 0 && !isOptional) continue;
    const isInstalled = verifier.isInstalled(manifest);
    const owner = isInstalled ? quote(verifier.nameOf(manifest)) : manifest.path;
    const field = fields.find(
      (other) => other === 'dependencies' || (other === 'devDependencies' && !isInstalled)
    );
    if (field !== undefined && !lists(manifest, 'optionalDependencies', name)) {
      const isElsewhere = !isInstalled && !isInside(verifier.settings.rootDir, manifest.directory.path);
      const fix: Fix = { kind: 'install', ...(isElsewhere && { folder: manifest.directory.path }) };
      return {
        cause: `${quote(name)} is in the ${field} of ${manifest.path}, but is not installed`,
        fixes: [fix]
      };
    }
    // The package manager has tried it already.
    if (lists(manifest, 'optionalDependencies', name))
      return {
        cause: `${quote(name)} is an optional dependency of ${owner}, and is not installed`,
        notes: ['Package managers skip one that is meant for another system or fails to build.'],
        fixes: install.filter((fix) => fix.kind !== 'install')
      };
    if (isOptional)
      weak ??= `${quote(name)} is an optional peer dependency of ${owner}, and is not installed`;
    else if (fields[0] === 'peerDependencies')
      weak ??= `${quote(name)} is a peer dependency of ${owner}, and is not installed`;
    else
      weak ??= `${quote(name)} is undeclared for the users of ${owner}, which lists it only in its devDependencies`;
  }
  return weak === undefined ? undefined : { cause: weak, fixes: install };
}

function diagnoseSibling(name: string, sibling: Manifest, importing: Manifest | null, link: Fix): Diagnosis {
  if (sibling === importing)
    return { cause: `a package can import itself by name only if ${sibling.path} has "exports"`, fixes: [] };
  return {
    cause: `${quote(name)} is in the workspace, at ${sibling.directory.path}, but is not linked to the importer's package`,
    fixes: [link]
  };
}

/** Packages such as @types/estree describe no code, and what npm has under the plain name is unrelated. */
function diagnoseTypesOnly(
  verifier: Verifier,
  request: ResolveRequest,
  name: string,
  install: Fix
): Diagnosis | undefined {
  const typesName = typesPackageOf(name);
  const types = request.isRequire ? null : verifier.resolver.findManifest(typesName, request.importer);
  if (types === null) return undefined;
  const entry = verifier.layout.fs.join(
    types.directory,
    String(types.json.types ?? 'index.d.ts').replace(/(?<!\.ts)$/, '.d.ts')
  );
  const hasValues = /^\s*(?:export|declare) (?:declare |default )?(?:=|function|const|let|var|class)/m.test(
    verifier.codeOf(entry.path)
  );
  const asType: Fix = { kind: 'import-type', specifier: request.specifier };
  const isTypeScript = /\.(?:[cm]?ts|tsx|vue|svelte)(?:\?|$)/.test(request.importer ?? '');
  return {
    cause: `only the types of ${quote(name)} are installed, as ${quote(typesName)}`,
    fixes: hasValues ? [...(isTypeScript ? [asType] : []), install] : [asType]
  };
}

function diagnoseNotInstalled(
  verifier: Verifier,
  request: ResolveRequest,
  specifier: string,
  base: PathNode
): Diagnosis {
  const { layout, settings } = verifier;
  const name = packageNameOf(specifier);
  const external: Fix[] = request.isEntry ? [] : [{ kind: 'external', pattern: request.specifier }];
  if (/^[a-z][a-z\d+.-]+:/i.test(specifier))
    return { cause: 'it is a URL or a virtual module that no plugin provides', fixes: external };

  const importing = layout.packageOf(base);
  const isInDependency = importing !== null && verifier.isInstalled(importing);
  const project = layout.project();
  const isInProject = importing === project || isInDependency || importing === null;
  const home = isInProject ? layout.canonicalAt(settings.rootDir) : importing.directory;
  const sibling = verifier.siblingOf(home, name);
  const installIt: Fix = {
    kind: 'install',
    names: [name],
    ...(!isInProject && { folder: home.path }),
    ...(sibling && { isInWorkspace: true })
  };
  const isOptional = importing !== null && isOptionalFor(importing, name);
  // The commonjs plugin hoists an external `require()`, so the bundle would die as it loads.
  const stated = verifier.circumstances.runtime?.platform ?? (settings.browser ? 'browser' : undefined);
  const platforms: Platform[] = stated ? [stated] : ['node', 'browser'];
  const withoutIt: Fix[] = [
    ...(isOptional && !settings.platform ? platforms : []).flatMap(
      (platform) => platformFix(verifier, platform) ?? []
    ),
    { kind: 'ignore-require', specifier: request.specifier }
  ];
  let install = [installIt, ...external];
  if (request.isRequire && isOptional) install = [...withoutIt, installIt];
  else if (request.isRequire && isInDependency) install = [installIt, ...withoutIt];
  const known =
    diagnoseMisplaced(verifier, request, name, base) ??
    diagnoseDeclared(verifier, name, base, install) ??
    (sibling && diagnoseSibling(name, sibling, importing, installIt)) ??
    diagnoseTypesOnly(verifier, request, name, installIt) ??
    diagnoseUnknownAlias(verifier, request);
  if (known !== undefined) return known;

  // Its name is a slip away from the built-in "events".
  if (name === 'fsevents')
    return { cause: '"fsevents" is not installed, and installs only on macOS', fixes: install };
  const cause = isPackageName(name)
    ? `no package ${quote(name)} is installed`
    : 'it is neither a path nor the name of a package, and no alias or plugin resolves it';
  const folders = [
    ...layout.searchPathOf(base),
    ...settings.modulePaths.map((folder) => layout.fs.nodeAt(folder))
  ];
  const meant = likelyMeant(name, ...verifier.packagesNear(name, folders), builtinModules);
  const respelt = verifier.verified(request, [
    meant !== undefined && meant !== name && guess(meant + specifier.slice(name.length))
  ]);
  if (isInDependency) {
    // Only the dependency's author can correct the import.
    const hint =
      respelt.length > 0
        ? [
            `Did you mean ${quote(meant)}? Then add \`fallback: ${literal({ [specifier]: meant + specifier.slice(name.length) })}\`.`
          ]
        : [];
    if (!isPackageName(name)) return { cause, fixes: [] };
    return {
      cause,
      notes: [`It is undeclared in ${quote(verifier.nameOf(importing))}, which imports it.`, ...hint],
      fixes: install
    };
  }
  const aliased = verifier.verified(request, [!settings.tsconfig && option('tsconfig', true)]);
  if (aliased.length > 0) return { cause, notes: ['Your tsconfig maps it to a file.'], fixes: aliased };
  const typo = diagnoseAliasedTypo(verifier, request);
  if (typo !== undefined) return typo;
  const relative = verifier.verified(request, [write(`./${specifier}`)]);
  if (relative.length > 0) return { cause, notes: ['A file has that name.'], fixes: relative };
  return { cause, fixes: respelt.length > 0 || !isPackageName(name) ? respelt : install };
}

export function diagnoseMissingPackage(
  verifier: Verifier,
  request: ResolveRequest,
  cause: Extract<Cause, { reason: 'no-package' }>
): Diagnosis {
  const { specifier, refusal } = cause;
  if (isBuiltin(specifier)) return diagnoseBuiltin(verifier, request, specifier);
  const { fs } = verifier.layout;
  const base = verifier.nodeAt(cause.base);
  const name = packageNameOf(specifier);
  // An entry such as "src/main" is likelier to be a path than a package.
  if (refusal !== undefined && !(request.isEntry && fs.kindOf(fs.join(base, name)) === 'directory'))
    return diagnoseTableRefusal(verifier, name, base.path, refusal);
  const root = cause.roots.find((node) => node.kind !== 'missing' || node.isLink);
  if (
    root !== undefined &&
    (fs.kindOf(verifier.nodeAt(root)) !== 'missing' || verifier.nodeAt(root).isLink)
  ) {
    return diagnoseMissingFile(
      verifier,
      request,
      fs.join(verifier.nodeAt(root), specifier.slice(name.length))
    );
  }
  if (request.importer === undefined) {
    const asPath = diagnoseMissingFile(verifier, request, fs.join(base, specifier));
    if (asPath.fixes.length > 0 || fs.kindOf(fs.join(base, name)) === 'directory') return asPath;
  }
  return diagnoseNotInstalled(verifier, request, specifier, base);
}
