// Rollup's "is not exported by", where `browser` has chosen a CommonJS file over the package's ES module.
import type { ResolvedImport } from '../../resolver/outcome.js';
import { type Fix, type Diagnosis, option } from '../fix.js';
import { quote } from '../text.js';
import type { Verifier } from '../verifier.js';

export function diagnoseMissingExport(
  verifier: Verifier,
  { outcome, request }: ResolvedImport
): Diagnosis | undefined {
  const { owner, mapping, field, node } = outcome.found;
  const isModule = (file: string): boolean => verifier.layout.isModule(verifier.nodeAt({ path: file }));
  if (owner === null || isModule(node.path)) return undefined;
  const name = verifier.nameOf(owner);
  const fields = ['module', ...verifier.settings.mainFields.filter((other) => other !== 'module')];
  const offers = [
    ...(name === undefined ? [] : [option('packages', { [name]: { browser: false } })]),
    option('mainFields', fields)
  ];
  const fileAfter = (fix: Fix): string | undefined => {
    const other = verifier.outcomeAfter(request, fix);
    return other?.kind === 'file' && isModule(other.path) ? other.path : undefined;
  };
  const fixes = offers.filter(fileAfter);
  if (fixes[0] === undefined) return undefined;
  const source = mapping && field !== 'browser' ? 'condition' : 'field';
  return {
    cause: `${quote(request.specifier)} gave ${outcome.path}, which is not an ES module, because \`browser\` took the "browser" ${source} of ${owner.path}`,
    notes: [
      `Its ES module is ${fileAfter(fixes[0])}. To keep the browser file, use @rollup/plugin-commonjs.`
    ],
    fixes
  };
}
