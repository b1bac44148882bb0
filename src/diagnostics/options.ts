import type { RollupNodeResolveOptions } from '../../types/api.cjs';
import { isOptionName, OPTIONS } from '../options/table.js';
import { likelyMeant } from './fixes/spelling.js';
import { literal, type Log, log } from './fixes/text.js';

/** Options of the older plugin. */
const RETIRED: ReadonlyMap<string, string> = new Map([
  ['module', '`mainFields`'],
  ['jsnext', '`mainFields`'],
  ['main', '`mainFields`'],
  ['only', '`resolveOnly`'],
  ['skip', "Rollup's `external`"]
]);

/** What other tools call our options. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['conditions', '`exportConditions`'],
  ['conditionNames', '`exportConditions`'],
  ['modules', '`moduleDirectories` or `modulePaths`'],
  ['paths', '`modulePaths`'],
  ['root', '`rootDir`'],
  ['basedir', '`rootDir`'],
  ['alias', '@rollup/plugin-alias'],
  ['external', "`externals`, or Rollup's own `external`"],
  ['preserveSymlinks', "Rollup's own `preserveSymlinks`"]
]);

function diagnoseOptionName(name: string): Log {
  const successor = RETIRED.get(name);
  if (successor)
    return log('RETIRED_OPTION', `The option \`${name}\` is retired and has no effect. Use ${successor}.`);
  const meant = likelyMeant(name, Object.keys(OPTIONS));
  const guess = SYNONYMS.get(name) ?? (meant && `\`${meant}\``);
  const fix = guess ? `Did you mean ${guess}?` : `The options are ${Object.keys(OPTIONS).join(', ')}.`;
  return log('UNKNOWN_OPTION', `The option \`${name}\` is unknown and has no effect. ${fix}`);
}

/** Where the plugin stands, if that takes the effect from an option. */
interface Place {
  /** In Vite's `build.rollupOptions.plugins`. */
  isMisplaced: boolean;
  isRolldown: boolean;
}

export function diagnoseOptions(
  options: RollupNodeResolveOptions,
  { isMisplaced, isRolldown }: Place
): Log[] {
  const setNames = (object: object): string[] =>
    Object.entries(object).flatMap(([name, value]) => (value === undefined ? [] : name));
  const logs = setNames(options)
    .filter((name) => !isOptionName(name))
    .map(diagnoseOptionName);
  for (const name of setNames(options.customResolveOptions ?? {})) {
    if (name === 'moduleDirectory') continue;
    const fix = isOptionName(name) ? 'Move it up beside the other options.' : 'Remove it.';
    logs.push(log('UNKNOWN_OPTION', `The option \`customResolveOptions.${name}\` has no effect. ${fix}`));
  }
  for (const name of ['exportConditions', 'mainFields'] as const) {
    const value: unknown = options[name];
    if (typeof value !== 'string' || value === '') continue;
    logs.push(
      log(
        'IGNORED_OPTION',
        `\`${name}\` takes an array, and ignores a string. Write \`${name}: ${literal([value])}\`.`
      )
    );
  }
  if (isMisplaced && setNames(options).length > 0) {
    const cause =
      'In `build.rollupOptions.plugins` the plugin sees only what Vite cannot resolve, so its options have no effect on the rest.';
    logs.push(log('IGNORED_OPTION', `${cause} Move it to Vite's own \`plugins\`.`));
  }
  if (isRolldown && options.fs) {
    logs.push(
      log(
        'IGNORED_OPTION',
        '`fs` only finds files. Rolldown loads them from the disk, unless a plugin has a `load` hook for them.'
      )
    );
  }
  return logs;
}
