import { literal, type Log, log } from '../fixes/text.js';

/** `names` are the packages that `lazyBarrels` leaves alone unless it is asked. */
export function describeSkippableModules(count: number, names: readonly string[]): Log {
  const packages = Object.fromEntries(names.map((name) => [name, { lazyBarrels: true }]));
  const options = `lazyBarrels: true${names.length > 0 ? `, packages: ${literal(packages)}` : ''}`;
  return log(
    'LAZY_BARRELS',
    `${count} modules behind barrels were loaded only to be dropped. Skip them with \`${options}\`, or silence this with \`lazyBarrels: false\`.`
  );
}

export function describeChangedCycle(importer: string, imported: string, packageName: unknown): Log {
  const fix =
    typeof packageName === 'string'
      ? `add \`packages: ${literal({ [packageName]: { lazyBarrels: false } })}\``
      : 'set `lazyBarrels: false`';
  return log(
    'CYCLE_REORDERED',
    `With \`lazyBarrels\`, ${importer} runs before ${imported}, which it imports. The two are in a cycle, and ran the other way round with the whole barrel.`,
    `The bundle may throw as it loads. To get the old order back, ${fix}.`
  );
}
