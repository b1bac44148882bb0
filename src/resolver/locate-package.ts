// Where a package is: by a package map, by Yarn's Plug'n'Play, or in the module directories.
import type { PathNode } from '../fs/path-node.js';
import { HAS_PNP, locateWithPnp } from '../fs/pnp.js';
import { invalidMap, type MappedPackage, PackageMap } from '../package/package-map.js';
import type { Context } from './context.js';
import type { Refusal } from './outcome.js';

/** What a table of packages says of a name. */
type Lookup = { location: string } | { refusal: Refusal };

interface Candidates {
  /** Where the package may be, nearest first. */
  roots: PathNode[];
  refusal: Refusal | undefined;
}

function readPackageMap({ fs, layout, trace }: Context, file: string): PackageMap {
  trace?.push({ step: 'package-map', path: file });
  const node = layout.canonicalAt(file);
  const content = fs.read(node);
  if (content === undefined) throw invalidMap(file, 'does not exist, or is not a file');
  if (!(content.asConfig instanceof PackageMap)) {
    // Marks it as a config even if it is broken, so that watch mode notices any edit.
    content.asConfig = null;
    content.asConfig = new PackageMap(node.path, content.text);
  }
  return content.asConfig as PackageMap;
}

function ownerOf(map: PackageMap, folder: PathNode | undefined): MappedPackage | undefined {
  return folder && (map.packageAt(folder.path) ?? ownerOf(map, folder.parent));
}

function askPackageMap(context: Context, file: string, name: string, base: PathNode): Lookup {
  const { fs, layout } = context;
  const map = readPackageMap(context, file);
  const owner = ownerOf(map, base);
  if (owner === undefined) return { refusal: { kind: 'outside-map' } };
  const dependency = map.dependencyOf(owner, name);
  if (dependency === undefined) return { refusal: { kind: 'undeclared', id: owner.id } };
  const { folder: location, id } = dependency;
  if (fs.kindOf(fs.nodeAt(location)) !== 'directory') return { refusal: { kind: 'absent', location } };
  // Its files go by their real paths, so they would get the dependencies of whoever owns those.
  const real = layout.canonicalAt(location);
  if (ownerOf(map, real) !== dependency)
    throw invalidMap(
      file,
      `gives "${id}" a url that leads through a link. Give it the real folder, ${real.path}`
    );
  return { location };
}

function askYarn({ settings }: Context, name: string, base: PathNode): Lookup | undefined {
  const lookup = HAS_PNP && !settings.options.fs ? locateWithPnp(name, base.path) : undefined;
  return lookup && ('location' in lookup ? lookup : { refusal: { kind: 'yarn', message: lookup.refusal } });
}

export function candidatesFor(context: Context, name: string, base: PathNode): Candidates {
  const { fs, layout, settings } = context;
  const { packageMap } = settings;
  const lookup = packageMap ? askPackageMap(context, packageMap, name, base) : askYarn(context, name, base);
  const roots = lookup && 'location' in lookup ? [fs.nodeAt(lookup.location)] : [];
  // As in Node, a package map takes the place of node_modules.
  if (!packageMap) for (const folder of layout.searchPathOf(base)) roots.push(fs.join(folder, name));
  for (const folder of settings.modulePaths) roots.push(fs.join(fs.nodeAt(folder), name));
  return { roots, refusal: lookup && 'refusal' in lookup ? lookup.refusal : undefined };
}
