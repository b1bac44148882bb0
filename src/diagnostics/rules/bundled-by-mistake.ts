// Packages that a library holds although `externals` is on.
import path from 'node:path';
import { INDEX, isInstalled, relativePath } from '../../fs/paths.js';
import { coversSpecifier, type Externals } from '../../options/controls.js';
import {
  declaresDependency,
  DEPENDENCY_FIELDS,
  lists,
  type Manifest,
  namesIn
} from '../../package/manifest.js';
import type { Resolver } from '../../resolver/resolver.js';
import { isPath, packageNameOf } from '../../resolver/specifier.js';
import { list, literal, quote } from '../fixes/text.js';
import { defaultImportsIn } from '../../syntax/default-exports.js';
import { wrapsDefault } from '../facts/published-code.js';
import type { Output, Rule } from '../facts/facts.js';
import type { LeftOutImport } from '../facts/notes.js';
import { type Finding, mistake } from '../fixes/finding.js';
import type { BundledPackage, ModuleGraph } from '../../host/module-graph.js';

interface Library {
  resolver: Resolver;
  externals: Externals;
  graph: ModuleGraph;
  project: Manifest | null;
  leftOut: readonly LeftOutImport[];
  /** The packages that hold the entries. */
  homes: ReadonlySet<Manifest | null>;
  /** The others in the bundle, less those that `exclude` names. */
  bundled: readonly BundledPackage[];
  manifestOf(id: string): Manifest | null;
}

const excluding = (name: string): string => `add ${literal(name)} to \`externals.exclude\``;

/** Whether `exclude` names the package, or every one of its files that is bundled. */
function isExcluded({ exclude }: Externals, { name, manifest, files }: BundledPackage): boolean {
  if (exclude.some((pattern) => typeof pattern === 'string' && packageNameOf(pattern) === name)) return true;
  return files.every((file) => {
    const specifier = `${name}/${relativePath(manifest.directory.path, file)}`;
    return [specifier, specifier.replace(new RegExp(`(?:/${INDEX})?\\.\\w+$`), '')].some((text) =>
      coversSpecifier(exclude, text, name)
    );
  });
}

function findOtherRoots({ externals, homes, project, bundled }: Library): Finding[] {
  return [...homes].flatMap((home) => {
    if (home === null || home === project) return [];
    const names = bundled
      .map(({ name }) => name)
      .filter((name) => externals.from.some((field) => lists(home, field, name)));
    if (names.length === 0) return [];
    const folder = home.directory.path;
    return mistake(
      'other-root',
      folder,
      `An entry lies in ${folder}, but \`externals\` has read ${project?.path ?? 'no manifest'}, so that package's dependencies were bundled: ${list([...new Set(names)].map(quote))}`,
      `Set \`rootDir: ${literal(folder)}\``
    );
  });
}

function findUndeclared(library: Library): Finding[] {
  const { externals, homes, project, bundled, manifestOf } = library;
  return bundled.flatMap((copy) => {
    const [name = copy.name] = installedNamesOf(library, copy);
    const importer = [...copy.importers]
      .sort()
      .find((id) => homes.has(manifestOf(id)) || manifestOf(id) === project);
    if (importer === undefined) return [];
    const home = manifestOf(importer);
    if (home === null || !declaresDependency(home, name))
      return mistake(
        'undeclared',
        quote(name),
        `${quote(name)} is bundled, as ${importer} imports it and ${home?.path ?? 'the project'} does not declare it`,
        `Add it to "dependencies", or to bundle it on purpose, ${excluding(name)}`
      );
    if (home !== project || !externals.from.some((field) => lists(home, field, name))) return [];
    return mistake(
      'private-path',
      quote(name),
      `${quote(name)} is declared, but bundled: ${importer} reaches it by a path that has no public name`,
      `Import it by a name that it exports, or ${excluding(name)}`
    );
  });
}

/** The names under which a copy is installed for its importers. An `npm:` alias gives it another than its own. */
function installedNamesOf(
  { resolver, manifestOf }: Library,
  { importers, manifest, name }: BundledPackage
): string[] {
  const aliases = [...importers].flatMap((importer) =>
    DEPENDENCY_FIELDS.flatMap((field) => namesIn(manifestOf(importer)?.json ?? {}, field)).filter(
      (alias) => resolver.findManifest(alias, importer) === manifest
    )
  );
  return aliases.length > 0 ? [...new Set(aliases)] : [name];
}

/** Declared packages of which a bundled package has brought in a copy. */
function findSecondCopies(library: Library): Finding[] {
  const { bundled, externals, graph, manifestOf, project, resolver } = library;
  return bundled.flatMap((copy) => {
    const name = installedNamesOf(library, copy).find((other) =>
      externals.from.some((field) => project && lists(project, field, other))
    );
    const importer = [...copy.importers].sort().find((id) => manifestOf(id) !== project);
    if (name === undefined || importer === undefined) return [];
    const [user, { json }] = [quote(graph.packageOf(importer)?.name ?? importer), copy.manifest];
    const [reason, step] =
      resolver.findManifest(name, undefined) === copy.manifest
        ? ['reaches it by a path that has no public name', `To leave both out, add ${user} to "dependencies"`]
        : [
            `has ${String(json.name)}@${String(json.version)} where the project has another`,
            'Give both the same version'
          ];
    return mistake(
      'second-copy',
      quote(name),
      `A second copy of ${quote(name)} is bundled, as ${user} ${reason}`,
      `${step}, or to keep the copy, ${excluding(copy.name)}`
    );
  });
}

/** Bundled packages that a package which is left out depends on too. */
function findSharedPackages({ bundled, leftOut, resolver }: Library): Finding[] {
  const users = new Map<Manifest | null, string>();
  for (const { outcome, request } of leftOut) {
    const file = outcome.isPath ? resolver.layout.fs.nodeAt(outcome.id) : undefined;
    const name = (file && resolver.layout.namedPackageOf(file)?.name) ?? packageNameOf(outcome.id);
    users.set(
      file
        ? (resolver.layout.namedPackageOf(file)?.manifest ?? null)
        : resolver.findManifest(name, request.importer),
      name
    );
  }
  const needed = new Map<Manifest | null, string>();
  for (const [manifest, user] of users) {
    if (manifest === null) continue;
    for (const name of ['dependencies', 'peerDependencies'].flatMap((field) =>
      namesIn(manifest.json, field)
    )) {
      const dependency = resolver.findManifest(name, manifest.path);
      needed.set(dependency, user);
      if (!users.has(dependency)) users.set(dependency, user);
    }
  }
  return bundled.flatMap(({ manifest, name }) =>
    needed.has(manifest)
      ? mistake(
          'shared',
          quote(name),
          `${quote(name)} is bundled, but ${quote(needed.get(manifest))} loads a copy of its own, and the two share no state`,
          `Add it to "dependencies", or to keep both, ${excluding(name)}`
        )
      : []
  );
}

function findEmittedPackages({ graph, bundled }: Library, { chunks, preserveModules }: Output): Finding[] {
  const ids = chunks
    .filter(({ fileName }) => preserveModules && isInstalled(`/${fileName}`))
    .flatMap(({ modules }) => Object.keys(modules));
  const emitted = new Set(ids.map((id) => graph.packageOf(id)?.name));
  return bundled
    .filter(({ name }) => emitted.has(name))
    .map(({ name }) =>
      mistake(
        'emitted',
        quote(name),
        `\`preserveModules\` emits ${quote(name)} into node_modules/, which package managers may drop, and which moves the entry's path too`,
        `Add it to "dependencies", or rename that folder in \`output.entryFileNames\` and set \`output.preserveModulesRoot\``
      )
    );
}

function findWrappedDefaults({ resolver }: Library, { chunks, format }: Output): Finding[] {
  if (format !== 'es') return [];
  const own = new Set(chunks.map(({ fileName }) => path.basename(fileName)));
  const likeNode = resolver.likeNode();
  return [...new Set(chunks.flatMap(({ code }) => defaultImportsIn(code)))]
    .filter(
      (specifier) =>
        !(isPath(specifier) && own.has(path.basename(specifier))) && wrapsDefault(likeNode, specifier)
    )
    .map((specifier) =>
      mistake(
        'wrapped-default',
        quote(specifier),
        `The default import of ${quote(specifier)} leads to transpiled CommonJS, so Node gives an object that holds the value as \`default\``,
        `Use a named export of the package instead, or to bundle it, ${excluding(packageNameOf(specifier))}`
      )
    );
}

export const find: Rule = (facts) => {
  const { host, output, resolver } = facts;
  const {
    layout,
    settings: { externals }
  } = resolver;
  if (externals === undefined || output === undefined) return [];
  const { graph, leftOut } = facts;
  const project = layout.project();
  const manifestOf = (id: string): Manifest | null => {
    const folder = layout.nodeOfId(id)?.parent;
    return folder ? layout.packageOf(folder, project) : null;
  };
  const entries = graph.modules.filter(
    ({ id, isEntry }) => isEntry && path.isAbsolute(id) && !isInstalled(id)
  );
  const homes = new Set(entries.map(({ id }) => manifestOf(id)));
  const isOwn = ({ files }: BundledPackage): boolean =>
    files.every((id) => manifestOf(id) === project || homes.has(manifestOf(id)));
  // What a plugin makes of "dep/a.css?inline" is bundled on purpose.
  const isMade = ({ files }: BundledPackage): boolean => files.every((id) => id.includes('?'));
  const bundled = graph
    .bundledPackages()
    .filter((copy) => !isOwn(copy) && !isMade(copy) && !isExcluded(externals, copy));
  const library = { resolver, externals, graph, project, leftOut, homes, bundled, manifestOf };
  return [
    ...findOtherRoots(library),
    ...findUndeclared(library),
    ...findSecondCopies(library),
    ...findSharedPackages(library),
    ...findEmittedPackages(library, output),
    ...findWrappedDefaults(library, output)
    // Rolldown builds anew for each output.
  ].map((finding) => ({ ...finding, isOncePerInstance: host.isRolldown }));
};
