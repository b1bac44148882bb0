// Rollup's "is not exported by", where another file of the package has the name, or the file is CommonJS.
import { loadLexer } from '../../libraries/load.js';
import type { ResolvedImport } from '../../resolver/outcome.js';
import { branchesFor, describeSkippedBranch } from '../fixes/branches.js';
import { describeDedupe, fixByUndeduping } from '../fixes/dedupe.js';
import { type Diagnostic, diagnosticOf } from '../fixes/diagnostic.js';
import { type Fix, option } from '../fixes/fix.js';
import { quote } from '../fixes/text.js';
import type { Verifier } from '../fixes/verifier.js';
import { diagnoseCommonjsFile } from './commonjs-file.js';

/** A name may hide behind `export *`, and CommonJS declares none. */
function mayExport(verifier: Verifier, file: string, name: string): boolean {
  const code = verifier.codeOf(file);
  if (verifier.isCommonjs(file))
    return name === 'default' || code.includes(name) || code.includes('require(');
  if (name !== 'default' && /\bexport\s*\*\s*from/.test(code)) return true;
  try {
    return loadLexer()
      .parse(code)[1]
      .some((exported) => 'name' in exported && exported.name === name);
  } catch {
    return code.includes(name);
  }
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

function diagnoseDedupe(verifier: Verifier, way: ResolvedImport, name: string): Diagnostic | undefined {
  const fix = fixByUndeduping(verifier, way.request);
  if (fix === undefined || fileAfter(verifier, way, fix, name) === undefined) return undefined;
  const cause = `${describeDedupe(verifier, way.request)}, which lacks ${quote(name)}`;
  return diagnosticOf(verifier, 'DEDUPED_COPY', {
    cause,
    fixes: [verifier.withCommonjs([way.request], fix)]
  });
}

function diagnoseBrowserFile(verifier: Verifier, way: ResolvedImport, name: string): Diagnostic | undefined {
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
  const keeping = verifier.circumstances.lacksPlugin?.('commonjs')
    ? ' To keep the browser file, use @rollup/plugin-commonjs.'
    : '';
  return diagnosticOf(verifier, 'BROWSER_FILE_NOT_A_MODULE', {
    cause: `${quote(request.specifier)} gave ${outcome.path}, which is not an ES module, because \`browser\` took the "browser" ${source} of ${owner.path}`,
    notes: [`Its ES module is ${moduleAfter(fixes[0])}.${keeping}`],
    fixes
  });
}

function diagnoseBranch(verifier: Verifier, way: ResolvedImport, name: string): Diagnostic | undefined {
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
    return diagnosticOf(verifier, platform === 'node' ? 'NODE_CONDITION_SKIPPED' : 'BROWSER_BRANCH_SKIPPED', {
      cause: describeSkippedBranch(verifier, { platform, manifest }),
      notes: [`Look for ${quote(name)} in ${file}.`],
      fixes: [verifier.withCommonjs([way.request], fix)]
    });
  }
  return undefined;
}

export function diagnoseMissingExport(
  verifier: Verifier,
  exporter: string,
  name: string
): Diagnostic | undefined {
  const ways = [...(verifier.circumstances.packageImports?.() ?? [])].filter(
    ({ outcome }) => outcome.path === exporter
  );
  for (const diagnose of [diagnoseDedupe, diagnoseBrowserFile, diagnoseBranch]) {
    const [diagnostic] = ways.flatMap((way) => diagnose(verifier, way, name) ?? []);
    if (diagnostic !== undefined) return diagnostic;
  }
  if (!verifier.circumstances.lacksPlugin?.('commonjs') || !verifier.isCommonjs(exporter)) return undefined;
  return diagnoseCommonjsFile(verifier, exporter, ways);
}
