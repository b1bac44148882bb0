import { builtinModules } from 'node:module';
import { isInside } from '../../fs/paths.js';
import { toList } from '../../options/rules.js';
import { DEPENDENCY_FIELDS, isOptionalFor, lists, type Manifest } from '../../package/manifest.js';
import type { Cause, Node, Question } from '../../resolver/outcome.js';
import { isBuiltin, packageNameOf } from '../../resolver/specifier.js';
import { diagnoseBuiltin } from './builtins.js';
import { type Cure, type Diagnosis, guess, option, write } from '../fix.js';
import { diagnoseUnknownAlias, isPackageName } from './missing-alias.js';
import { diagnoseMissingFile } from './missing-file.js';
import { likelyMeant } from '../spelling.js';
import { literal, quote } from '../text.js';
import type { Trial } from '../verifier.js';

/** Cures for a package that is installed, but not where the search has looked. */
function diagnoseMisplaced(
  trial: Trial,
  question: Question,
  name: string,
  base: Node
): Diagnosis | undefined {
  const { layout, resolver, settings } = trial;
  const unlinked = trial.proven(question, [resolver.preserveSymlinks && { kind: 'follow-links' }]);
  if (unlinked.length > 0) {
    return {
      cause: `${quote(name)} is installed beside the importer's real path, which \`preserveSymlinks\` hides`,
      cures: unlinked
    };
  }
  const undeduped = trial.proven(question, [
    settings.dedupe?.(question.specifier, name) && { kind: 'undedupe', name }
  ]);
  if (undeduped.length > 0) {
    const cause = `\`dedupe\` looks for ${quote(name)} from ${base.path}, where it is not installed`;
    return { cause, cures: [{ kind: 'install', name, folder: base.path }, ...undeduped] };
  }
  const isAtRoot = layout
    .searchPathOf(layout.canonicalAt(settings.rootDir))
    .some((folder) => layout.fs.kindOf(layout.fs.join(folder, name)) !== 'missing');
  const deduped = trial.proven(question, [
    isAtRoot && option('dedupe', [...toList(settings.options.dedupe), name])
  ]);
  if (deduped.length === 0) return undefined;
  return {
    cause: `${quote(name)} is installed for ${settings.rootDir}, but the importer's real path is outside that folder`,
    cures: deduped
  };
}

/** The manifests that could declare a package for an importer, nearest first. */
function manifestsAbove({ layout }: Trial, base: Node): Manifest[] {
  const manifests: Manifest[] = [];
  for (let folder: Node | undefined = base; folder !== undefined; folder = folder.parent) {
    const manifest = layout.manifestAt(folder);
    if (manifest !== null) manifests.push(manifest);
  }
  return manifests;
}

/** A plain `npm install` brings neither optional peers nor the devDependencies of an installed package. */
function diagnoseDeclared(trial: Trial, name: string, base: Node, install: Cure[]): Diagnosis | undefined {
  let weak: string | undefined;
  for (const manifest of manifestsAbove(trial, base)) {
    const fields = DEPENDENCY_FIELDS.filter((field) => lists(manifest, field, name));
    const isOptional = isOptionalFor(manifest, name);
    if (fields.length === 0 && !isOptional) continue;
    const isInstalled = trial.isInstalled(manifest);
    const owner = isInstalled ? quote(trial.nameOf(manifest)) : manifest.path;
    const field = fields.find(
      (other) => other === 'dependencies' || (other === 'devDependencies' && !isInstalled)
    );
    if (field !== undefined && !lists(manifest, 'optionalDependencies', name)) {
      const isElsewhere = !isInstalled && !isInside(trial.settings.rootDir, manifest.directory.path);
      const cure: Cure = { kind: 'install', ...(isElsewhere && { folder: manifest.directory.path }) };
      return {
        cause: `${quote(name)} is in the ${field} of ${manifest.path}, but is not installed`,
        cures: [cure]
      };
    }
    const kind = fields[0] === 'optionalDependencies' ? 'dependency' : 'peer dependency';
    if (isOptional) weak ??= `${quote(name)} is an optional ${kind} of ${owner}, and is not installed`;
    else if (fields[0] === 'peerDependencies')
      weak ??= `${quote(name)} is a peer dependency of ${owner}, and is not installed`;
    else
      weak ??= `${quote(name)} is undeclared for the users of ${owner}, which lists it only in its devDependencies`;
  }
  return weak === undefined ? undefined : { cause: weak, cures: install };
}

function diagnoseNotInstalled(trial: Trial, question: Question, specifier: string, base: Node): Diagnosis {
  const { layout, settings } = trial;
  const name = packageNameOf(specifier);
  const external: Cure[] = question.isEntry ? [] : [{ kind: 'external', pattern: question.specifier }];
  if (isBuiltin(specifier)) return diagnoseBuiltin(trial, question, specifier);
  if (/^[a-z][a-z\d+.-]+:/i.test(specifier))
    return { cause: 'it is a URL or a virtual module that no plugin provides', cures: external };

  const importing = layout.packageOf(base);
  const isInDependency = importing !== null && trial.isInstalled(importing);
  const isInProject =
    isInside(base.path, layout.canonicalAt(settings.rootDir).path) || isInDependency || importing === null;
  const install: Cure[] = [
    { kind: 'install', name, ...(!isInProject && { folder: importing.directory.path }) },
    ...external
  ];
  const known =
    diagnoseMisplaced(trial, question, name, base) ??
    diagnoseDeclared(trial, name, base, install) ??
    diagnoseUnknownAlias(trial, question);
  if (known !== undefined) return known;

  const cause = `no package ${quote(name)} is installed`;
  const folders = [
    ...layout.searchPathOf(base),
    ...settings.modulePaths.map((folder) => layout.fs.nodeAt(folder))
  ];
  const meant = likelyMeant(name, ...trial.packagesNear(name, folders), builtinModules);
  const respelt = trial.proven(question, [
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
    return {
      cause,
      notes: [`It is undeclared in ${quote(trial.nameOf(importing))}, which imports it.`, ...hint],
      cures: install
    };
  }
  const aliased = trial.proven(question, [!settings.tsconfig && option('tsconfig', true)]);
  if (aliased.length > 0) return { cause, notes: ['Your tsconfig maps it to a file.'], cures: aliased };
  const relative = trial.proven(question, [write(`./${specifier}`)]);
  if (relative.length > 0) return { cause, notes: ['A file has that name.'], cures: relative };
  return { cause, cures: respelt.length > 0 || !isPackageName(name) ? respelt : install };
}

export function diagnoseMissingPackage(
  trial: Trial,
  question: Question,
  cause: Extract<Cause, { reason: 'no-package' }>
): Diagnosis {
  const { specifier, refusal } = cause;
  if (refusal !== undefined && !isBuiltin(specifier))
    return { cause: `Yarn refused it: ${refusal.replace(/\.$/, '')}`, cures: [] };
  const { fs } = trial.layout;
  const base = trial.nodeAt(cause.base);
  const name = packageNameOf(specifier);
  const root = cause.roots.find((node) => node.kind !== 'missing' || node.isLink);
  if (root !== undefined && (fs.kindOf(trial.nodeAt(root)) !== 'missing' || trial.nodeAt(root).isLink)) {
    return diagnoseMissingFile(trial, question, fs.join(trial.nodeAt(root), specifier.slice(name.length)));
  }
  if (question.importer === undefined) {
    const asPath = diagnoseMissingFile(trial, question, fs.join(base, specifier));
    if (asPath.cures.length > 0 || fs.kindOf(fs.join(base, name)) === 'directory') return asPath;
  }
  return diagnoseNotInstalled(trial, question, specifier, base);
}
