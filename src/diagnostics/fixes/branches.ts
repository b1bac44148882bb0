// Many failures lie in a file that was never meant for this bundle: its package has a `node` or a `browser`
// branch that was passed over.
import { toList } from '../../options/preferences.js';
import type { Manifest } from '../../package/manifest.js';
import type { Outcome, ResolveRequest } from '../../resolver/outcome.js';
import { all, type Fix, option, stepsOf } from './fix.js';
import { quote } from './text.js';
import type { Platform, Verifier } from './verifier.js';

export interface Branch {
  platform: Platform;
  fix: Fix;
}

export interface SkippedBranch extends Branch {
  manifest: Manifest;
}

/** The key of a finding that only asks for `platform`. Any other that offers it has said as much. */
export const ASKS_FOR_PLATFORM = { asks: 'platform' };

export const offersPlatform = (fixes: readonly Fix[]): boolean =>
  fixes.flatMap(stepsOf).some((fix) => fix.kind === 'option' && fix.name === 'platform');

/** Says where the bundle runs, and takes back the options that say otherwise. Undefined if it runs elsewhere. */
export function platformFix(
  { settings: { options }, circumstances: { runtime } }: Verifier,
  platform: Platform
): Fix | undefined {
  // The options may be the mistake, but the format and the imports are not.
  if (runtime && runtime.by !== 'options' && runtime.platform !== platform) return undefined;
  const isNode = platform === 'node';
  const conditions = toList(options.exportConditions);
  const other = isNode ? 'browser' : 'node';
  return all(
    option('platform', platform),
    options.browser === isNode && option('browser', !isNode),
    conditions.includes(other) &&
      option(
        'exportConditions',
        conditions.filter((name) => name !== other)
      )
  );
}

/** The ways to give a package a branch that it has not got. A bundle for Node never wants the other. */
export function branchesFor(verifier: Verifier, manifest: Manifest): Branch[] {
  const { importConditions, options } = verifier.settings;
  if (importConditions.has('node')) return [];
  if (!importConditions.has('browser'))
    return (['node', 'browser'] as const).flatMap((platform) => {
      const fix = platformFix(verifier, platform);
      return fix ? { platform, fix } : [];
    });
  const name = verifier.nameOf(manifest);
  const override = { browser: false, exportConditions: [...toList(options.exportConditions), 'node'] };
  return name === undefined ? [] : [{ platform: 'node', fix: option('packages', { [name]: override }) }];
}

const fileOf = (outcome: Outcome | undefined): string | undefined =>
  outcome?.kind === 'file' ? outcome.path : undefined;

/** A branch under which the importer's package would not make this import, or would get something else for it. */
export function findSkippedBranch(
  verifier: Verifier,
  request: ResolveRequest,
  platforms: readonly Platform[]
): SkippedBranch | undefined {
  const { importer } = request;
  const manifest = verifier.packageOf(importer);
  if (importer === undefined || manifest === null) return undefined;
  const branches = branchesFor(verifier, manifest).filter(({ platform }) => platforms.includes(platform));
  const { browser, exports, imports } = manifest.json;
  if (branches.length === 0) return undefined;
  if (!browser && !/"(?:browser|node)":/.test(JSON.stringify([exports, imports]))) return undefined;
  const ways = verifier
    .importsInto(manifest)
    .map(({ outcome, request: way }) => ({ way, file: outcome.path }));
  // A browser map may replace the importer itself, as object-inspect does with its util.inspect.js.
  ways.push({ way: { ...request, specifier: importer }, file: importer });
  // If another file of the package was asked for, the package's other branches say nothing of this one.
  const direct = ways.filter(({ file }) => file === importer);

  for (const { platform, fix } of branches) {
    const changed = (direct.length > 1 ? direct : ways).filter(({ way, file }) => {
      const outcome = verifier.outcomeAfter(way, fix);
      return outcome?.kind !== 'unresolved' && fileOf(outcome) !== file;
    });
    const mapped = verifier.outcomeAfter(request, fix);
    const isMapped =
      mapped?.kind === 'empty' || (mapped?.kind === 'file' && verifier.packageOf(mapped.path) === manifest);
    if (changed.length > 0 || isMapped)
      return {
        platform,
        manifest,
        fix: verifier.withPlugins([request, ...changed.map(({ way }) => way)], fix)
      };
  }
  return undefined;
}

export function describeSkippedBranch(
  verifier: Verifier,
  { platform, manifest }: Omit<SkippedBranch, 'fix'>
): string {
  const place = platform === 'node' ? 'on Node' : 'in a browser';
  return `${quote(verifier.nameOf(manifest) ?? manifest.path)} has a "${platform}" branch, for code that runs ${place}, which was passed over`;
}
