// Rollup's "is not exported by", where another file of the package has the name, or the file is CommonJS.
import { PROVIDED_MODULES } from '../../host/provided-modules.js';
import { lex } from '../../syntax/module-syntax.js';
import type { ResolvedImport } from '../../resolver/outcome.js';
import { usesCommonjsGlobals } from '../../syntax/commonjs.js';
import { type Parse } from '../../syntax/tree.js';
import { branchesFor, describeSkippedBranch } from '../fixes/branches.js';
import { describeDedupe, fixByUndeduping } from '../fixes/dedupe.js';
import type { Finding } from '../fixes/finding.js';
import { type Fix, option } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';
import { failedFileOf, type Rule } from '../facts/facts.js';
import { diagnoseUnreadableFile } from '../failures/unreadable-file.js';
import { diagnoseVersion } from '../failures/version-range.js';

/** A name may hide behind `export *`, and CommonJS declares none. */
function mayExport(verifier: Verifier, file: string, name: string): boolean {
  const code = verifier.codeOf(file);
  if (verifier.isCommonjs(file))
    return name === 'default' || code.includes(name) || code.includes('require(');
  if (name !== 'default' && /\bexport\s*\*\s*from/.test(code)) return true;
  return (
    lex(code)?.[1].some((exported) => 'name' in exported && exported.name === name) ?? code.includes(name)
  );
}

/** The other file that the import leads to after a fix, if that may have the name. */
function fileAfter(
  verifier: Verifier,
  { outcome, request }: ResolvedImport,
  fix: Fix,
  name: string
): string | undefined {
  const other = verifier.outcomeAfter(request, fix);
  return other?.kind === 'file' && other.path !== outcome.path && mayExport(verifier, other.path, name)
    ? other.path
    : undefined;
}

function diagnoseDedupe(verifier: Verifier, way: ResolvedImport, name: string): Finding | undefined {
  const fix = fixByUndeduping(verifier, way.request);
  if (fix === undefined || fileAfter(verifier, way, fix, name) === undefined) return undefined;
  const cause = `${describeDedupe(verifier, way.request)}, which lacks ${quote(name)}`;
  return verifier.finding('DEDUPED_COPY', {
    cause,
    fixes: [verifier.withPlugins([way.request], fix)]
  });
}

function diagnoseBrowserFile(
  verifier: Verifier,
  way: ResolvedImport,
  name: string,
  parse: Parse
): Finding | undefined {
  const { outcome, request } = way;
  const { owner, mapping, field } = outcome.found;
  if (owner === null || !verifier.settings.browser || verifier.layout.isModule(verifier.nodeAt(outcome)))
    return undefined;
  const ownerName = verifier.nameOf(owner);
  const fields = ['module', ...verifier.settings.mainFields.filter((other) => other !== 'module')];
  const offers = [
    ...(ownerName === undefined ? [] : [option('packages', { [ownerName]: { browser: false } })]),
    option('mainFields', fields)
  ];
  const moduleAfter = (fix: Fix): string | undefined => {
    const file = fileAfter(verifier, way, fix, name);
    return file !== undefined && verifier.layout.isModule(verifier.nodeAt({ path: file })) ? file : undefined;
  };
  const fixes = offers.filter(moduleAfter);
  if (fixes[0] === undefined) return undefined;
  const source = mapping && field !== 'browser' ? 'condition' : 'field';
  const keeping =
    verifier.lacksPlugin('commonjs') && usesCommonjsGlobals(verifier.codeOf(outcome.path), parse)
      ? ' To keep the browser file, use @rollup/plugin-commonjs.'
      : '';
  return verifier.finding('BROWSER_FILE_NOT_A_MODULE', {
    cause: `${quote(request.specifier)} gave ${outcome.path}, which is not an ES module, because \`browser\` took the "browser" ${source} of ${owner.path}`,
    notes: [`Its ES module is ${moduleAfter(fixes[0])}.${keeping}`],
    fixes
  });
}

function diagnoseBranch(verifier: Verifier, way: ResolvedImport, name: string): Finding | undefined {
  const manifest = way.outcome.found.owner;
  for (const { platform, fix } of manifest ? branchesFor(verifier, manifest) : []) {
    const file = fileAfter(verifier, way, fix, name);
    // One CommonJS file in place of another mends nothing.
    if (
      manifest === null ||
      file === undefined ||
      [file, way.outcome.path].every((path) => verifier.isCommonjs(path))
    )
      continue;
    return verifier.finding(platform === 'node' ? 'NODE_CONDITION_SKIPPED' : 'BROWSER_BRANCH_SKIPPED', {
      cause: describeSkippedBranch(verifier, { platform, manifest }),
      notes: [`Look for ${quote(name)} in ${file}.`],
      fixes: [verifier.withPlugins([way.request], fix)]
    });
  }
  return undefined;
}

export const find: Rule = (facts, verifier) => {
  const { graph, parse, problem } = facts;
  const { binding: name = 'default', id: importer } = problem ?? {};
  const exporter = failedFileOf(facts);
  if (exporter === undefined) return [];
  const ways = verifier.packageImports.filter(({ outcome }) => outcome.path === exporter);
  for (const diagnose of [diagnoseDedupe, diagnoseBrowserFile, diagnoseBranch]) {
    const [finding] = ways.flatMap((way) => diagnose(verifier, way, name, parse) ?? []);
    if (finding !== undefined) return [finding];
  }
  // bundled-stub.ts speaks for a module such as "electron".
  if (ways.some(({ request }) => PROVIDED_MODULES.has(request.specifier))) return [];
  if (
    verifier.lacksPlugin('commonjs') &&
    verifier.isCommonjs(exporter) &&
    usesCommonjsGlobals(verifier.codeOf(exporter), parse)
  )
    return [diagnoseUnreadableFile(verifier, 'commonjs', exporter, ways)];
  const owner = graph.packageOf(exporter);
  const outdated = owner && diagnoseVersion(verifier, importer, owner.name);
  return outdated
    ? [
        verifier.finding('VERSION_OUT_OF_RANGE', {
          ...outdated,
          cause: `${outdated.cause}, and lacks ${quote(name)}`
        })
      ]
    : [];
};
