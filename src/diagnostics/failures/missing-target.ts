import path from 'node:path';
import { INDEX, SCRIPT_EXTENSION, relativePath } from '../../fs/paths.js';
import { isJsonObject } from '../../package/json.js';
import type { Manifest } from '../../package/manifest.js';
import type { PathNode } from '../../fs/path-node.js';
import type { MissingTargetCause, ResolveRequest } from '../../resolver/outcome.js';
import { type Fix, type Diagnosis, guess, option } from '../fixes/fix.js';
import { diagnoseDeadBranch } from './dead-branch.js';
import { fixByEntryField, fixByExtension } from './missing-file.js';
import { stemOf } from '../fixes/folder.js';
import { likelyMeant } from '../fixes/spelling.js';
import { quote, withoutQuery } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';

/** A spelling of the import that a pattern maps to a file which does exist. */
function respellPattern(verifier: Verifier, request: ResolveRequest, file: PathNode): Fix[] {
  const specifier = withoutQuery(request.specifier);
  const written = path.posix.basename(specifier);
  const { names, stems } = verifier.list(file.parent ?? file);
  const guesses = [
    likelyMeant(written, names, stems),
    path.parse(written).name,
    `${written}/${INDEX}`,
    `${written}/${INDEX}.js`
  ];
  const spellings = [...verifier.settings.extensions.map((extension) => written + extension), ...guesses];
  return verifier.firstVerified(
    request,
    spellings.flatMap((name) => (name ? guess(specifier.slice(0, -written.length) + name) : []))
  );
}

/** Points the key at the file that the package's author seems to have meant. */
function fixByOverride(
  verifier: Verifier,
  request: ResolveRequest,
  manifest: Manifest,
  { field, key }: MissingTargetCause,
  file: PathNode
): Fix[] {
  const name = verifier.nameOf(manifest);
  if (name === undefined) return [];
  if (field === 'browser' && key !== undefined)
    return verifier.firstVerified(
      request,
      [`./${relativePath(manifest.directory.path, file.path)}`, null].map((target) =>
        option('packages', { [name]: { manifest: { browser: { [key]: target } } } })
      )
    );
  const near = verifier.resolver.trace({ ...request, specifier: file.path }).outcome;
  const folder = file.parent ?? file;
  // As in a `main` of "index.cjs" beside an index.js.
  const namesakes = ['.js', '.mjs', '.cjs'].map((ending) => folder.child(stemOf(file.name) + ending).path);
  const files = [
    ...(near.kind === 'file' && SCRIPT_EXTENSION.test(near.path) ? [near.path] : []),
    ...namesakes
  ];
  const overrides = files.map((other) => {
    const target = `./${relativePath(manifest.directory.path, other)}`;
    return option('packages', {
      [name]: { manifest: { [field]: key === undefined ? target : { [key]: target } } }
    });
  });
  return key?.includes('*') ? [] : verifier.firstVerified(request, overrides);
}

export function diagnoseMissingTarget(
  verifier: Verifier,
  request: ResolveRequest,
  target: MissingTargetCause
): Diagnosis {
  const { manifest, field, key } = target;
  const file = verifier.nodeAt(target.file);
  const source = key === undefined ? `the "${field}" field` : `${quote(key)} in the "${field}"`;
  const kind = verifier.layout.fs.kindOf(file);
  const state =
    { directory: 'is a folder', file: 'is a file, but is written without "./" and so names a package' }[
      kind as string
    ] ?? 'does not exist';
  const cause = `${source} of ${manifest.path} points at ${file.path}, which ${state}`;

  // Where the import supplied the name, the mistake is likelier in the import.
  const respelt = key?.includes('*') ? respellPattern(verifier, request, file) : [];
  if (respelt.length > 0) return { cause, fixes: respelt };
  const byBranch = diagnoseDeadBranch(verifier, request, target);
  if (byBranch !== undefined) return { cause, ...byBranch };
  const fixes =
    key === undefined
      ? [...fixByEntryField(verifier, request, manifest), ...fixByExtension(verifier, request, file)]
      : [];
  const where = { folder: manifest.directory.path, file: file.path };
  if (verifier.isInstalled(manifest)) {
    // Mending the one manifest comes before a change for all packages.
    fixes.unshift(...fixByOverride(verifier, request, manifest, target, file));
    return {
      cause,
      fixes: fixes.length > 0 || key?.includes('*') ? fixes : [{ kind: 'reinstall', ...where }]
    };
  }

  const sourceExtension = ['.ts', '.tsx', '.mts', '.cts'].find((ending) =>
    verifier.list(file.parent ?? file).names.includes(path.parse(file.name).name + ending)
  );
  const isOwn =
    verifier.layout.scopeOf(verifier.resolver.originOf(request.importer).directory)?.path === manifest.path;
  const { scripts } = manifest.json;
  const canBuild = !isOwn && isJsonObject(scripts) && typeof scripts.build === 'string';
  const notes = canBuild ? ['This is a linked workspace package, so it may need building first.'] : [];
  if (canBuild) fixes.push({ kind: 'build', ...where });
  if (!isOwn) fixes.push(...fixByOverride(verifier, request, manifest, target, file));
  if (sourceExtension !== undefined)
    fixes.push(...verifier.verified(request, [{ kind: 'add-extension', extension: sourceExtension }]));
  if (!verifier.settings.tsconfig) fixes.push(...verifier.verified(request, [option('tsconfig', true)]));
  return { cause, notes, fixes };
}
