// Node's built-ins, in a bundle that cannot have them.
import type { Settings } from '../../options/settings.js';
import type { ResolveRequest } from '../../resolver/outcome.js';
import { packageNameOf, withoutNodePrefix } from '../../resolver/specifier.js';
import { describeSkippedBranch, findSkippedBranch, type SkippedBranch } from '../fixes/branches.js';
import { type Finding, notice } from '../fixes/finding.js';
import { type Diagnosis, option } from '../fixes/fix.js';
import { atMost, list, literal, quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';
import { fixByPolyfills, notesOnPolyfills, POLYFILLS } from './polyfills.js';

const MAX_IMPORTERS = 6;
const MAX_BRANCHES = 3;

const isForBrowser = ({ importConditions }: Settings): boolean => importConditions.has('browser');

function fixesFor(verifier: Verifier, requests: readonly ResolveRequest[]): Omit<Diagnosis, 'cause'> {
  const skipped = requests.flatMap((request) => findSkippedBranch(verifier, request, ['browser']) ?? []);
  const branchNotes = [...new Set(skipped.map((branch) => `${describeSkippedBranch(verifier, branch)}.`))];
  // No browser can load a built-in that is left external.
  const native = isForBrowser(verifier.settings) ? [] : [option('preferBuiltins', true)];
  // Which polyfills are still needed shows only once those branches are taken.
  if (skipped.length > 0)
    return {
      notes: atMost(MAX_BRANCHES, branchNotes),
      fixes: [(skipped[0] as SkippedBranch).fix, ...native]
    };

  const names = [...new Set(requests.map(({ specifier }) => withoutNodePrefix(specifier)))].sort();
  const polyfills = [fixByPolyfills(verifier, names) ?? []].flat();
  return {
    notes: notesOnPolyfills(verifier, names),
    fixes: names.every((name) => POLYFILLS.has(name)) ? [...polyfills, ...native] : [...native, ...polyfills]
  };
}

/** What each package, or file of the project, uses. Those that use the same share a line. */
export function describeByImporter(
  verifier: Verifier,
  uses: readonly (readonly [importer: string | undefined, text: string])[],
  link: string
): string[] {
  const byImporter = new Map<string, Set<string>>();
  for (const [importer, text] of uses) {
    const manifest = verifier.packageOf(importer);
    const name =
      manifest && verifier.isInstalled(manifest)
        ? quote(verifier.nameOf(manifest))
        : (importer ?? 'a virtual module');
    byImporter.set(name, (byImporter.get(name) ?? new Set<string>()).add(text));
  }
  const byTexts = new Map<string, string[]>();
  for (const [name, texts] of byImporter) {
    const key = list([...texts].sort());
    byTexts.set(key, [...(byTexts.get(key) ?? []), name]);
  }
  const lines = [...byTexts].map(([texts, names]) => `${texts}, ${link} ${list(names.sort())}`);
  return atMost(MAX_IMPORTERS, lines.sort());
}

export const describeImporters = (verifier: Verifier, requests: readonly ResolveRequest[]): string[] =>
  describeByImporter(
    verifier,
    requests.map(({ importer, specifier }) => [importer, quote(specifier)]),
    'imported by'
  );

const refusalOf = ({ options, platform }: Settings): string =>
  platform === 'browser' && options.preferBuiltins === undefined
    ? 'the bundle is for a browser'
    : '`preferBuiltins` turns built-ins down';

export function diagnoseBuiltin(verifier: Verifier, request: ResolveRequest, specifier: string): Diagnosis {
  const name = withoutNodePrefix(specifier);
  const isPassedOver =
    name !== specifier && POLYFILLS.get(name) === name && verifier.resolver.findManifest(name, undefined);
  const cause = isPassedOver
    ? `the "node:" prefix always means the built-in, never the installed ${quote(name)}, and ${refusalOf(verifier.settings)}`
    : `${quote(specifier)} is a Node built-in, but ${refusalOf(verifier.settings)} and no package replaces it`;
  return { cause, ...fixesFor(verifier, [{ ...request, specifier }]) };
}

/** One diagnosis for all, with the packages that import each. `wereRefused` is false if they were left external. */
export function diagnoseBuiltins(
  verifier: Verifier,
  requests: readonly ResolveRequest[],
  wereRefused: boolean
): Diagnosis {
  const lines = describeImporters(verifier, requests);
  const { notes = [], fixes } = fixesFor(verifier, requests);
  const cause = wereRefused
    ? `${new Set(requests.map(({ specifier }) => specifier)).size} Node built-ins are imported, but ${refusalOf(verifier.settings)} and no package replaces them`
    : 'The bundle is for a browser, but it imports Node built-ins';
  return { cause, notes: [...lines, ...notes], fixes };
}

export function findShadowedPackage(settings: Settings, id: string, file: string): Finding {
  const polyfill = POLYFILLS.get(id);
  const forBrowser =
    polyfill === null
      ? 'Set `preferBuiltins: false` to bundle the package.'
      : `Add \`fallback: ${literal({ [id]: polyfill ?? false })}\`${polyfill && polyfill !== id ? `, and install ${quote(packageNameOf(polyfill))}` : ''}.`;
  return notice(
    'PREFER_BUILTINS',
    `The built-in module '${id}' was chosen over the installed ${file}`,
    isForBrowser(settings)
      ? `No browser can load the built-in. ${forBrowser}`
      : 'Set `preferBuiltins: false` to bundle the package, or `preferBuiltins: true` to keep the built-in quietly.'
  );
}
