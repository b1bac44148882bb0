// Rollup's "is not exported by", where `browser` has chosen a CommonJS file over the package's ES module.
import type { Success } from '../../resolver/outcome.js';
import { type Cure, type Diagnosis, option } from '../fix.js';
import { quote } from '../text.js';
import type { Trial } from '../verifier.js';

export function diagnoseMissingExport(
  trial: Trial,
  { outcome, specifier, importer }: Success
): Diagnosis | undefined {
  const { owner, mapping, field, node } = outcome.found;
  const isModule = (file: string): boolean => trial.layout.isModule(trial.nodeAt({ path: file }));
  if (owner === null || isModule(node.path)) return undefined;
  const question = { specifier, importer, isRequire: false, isEntry: false };
  const name = trial.nameOf(owner);
  const fields = ['module', ...trial.settings.mainFields.filter((other) => other !== 'module')];
  const offers = [
    ...(name === undefined ? [] : [option('packages', { [name]: { browser: false } })]),
    option('mainFields', fields)
  ];
  const fileAfter = (cure: Cure): string | undefined => {
    const other = trial.outcomeAfter(question, cure);
    return other?.kind === 'file' && isModule(other.path) ? other.path : undefined;
  };
  const cures = offers.filter(fileAfter);
  if (cures[0] === undefined) return undefined;
  const source = mapping && field !== 'browser' ? 'condition' : 'field';
  return {
    cause: `${quote(specifier)} gave ${outcome.path}, which is not an ES module, because \`browser\` took the "browser" ${source} of ${owner.path}`,
    notes: [
      `Its ES module is ${fileAfter(cures[0])}. To keep the browser file, use @rollup/plugin-commonjs.`
    ],
    cures
  };
}
