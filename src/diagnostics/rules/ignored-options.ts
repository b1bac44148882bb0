import { isOptionName, OPTIONS } from '../../options/table.js';
import type { Rule } from '../facts/facts.js';
import { type Finding, notice } from '../fixes/finding.js';
import { likelyMeant } from '../fixes/spelling.js';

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

function diagnoseOptionName(name: string): Finding {
  const successor = RETIRED.get(name);
  if (successor)
    return notice('RETIRED_OPTION', `The option \`${name}\` is retired and has no effect. Use ${successor}`);
  const meant = likelyMeant(name, Object.keys(OPTIONS));
  const guess = SYNONYMS.get(name) ?? (meant && `\`${meant}\``);
  const fix = guess ? `Did you mean ${guess}?` : `The options are ${Object.keys(OPTIONS).join(', ')}`;
  return notice('UNKNOWN_OPTION', `The option \`${name}\` is unknown and has no effect. ${fix}`);
}

const setNames = (object: object = {}): string[] =>
  Object.entries(object ?? {}).flatMap(([name, value]) => (value === undefined ? [] : name));

export const find: Rule = ({ host, isMisplaced }, { settings: { options } }) => {
  const findings = setNames(options)
    .filter((name) => !isOptionName(name))
    .map(diagnoseOptionName);
  const ignore = (cause: string): unknown => findings.push(notice('IGNORED_OPTION', cause));
  for (const name of setNames(options.customResolveOptions).filter((other) => other !== 'moduleDirectory')) {
    const fix = isOptionName(name) ? 'Move it up beside the other options' : 'Remove it';
    findings.push(
      notice('UNKNOWN_OPTION', `The option \`customResolveOptions.${name}\` has no effect. ${fix}`)
    );
  }
  if (isMisplaced && setNames(options).length > 0)
    ignore(
      "In `build.rollupOptions.plugins` the plugin sees only what Vite cannot resolve, so its options have no effect on the rest. Move it to Vite's own `plugins`"
    );
  if (host.isRolldown && !host.isVite && options.fs)
    ignore(
      '`fs` only finds files. Rolldown loads them from the disk, unless a plugin has a `load` hook for them'
    );
  return findings.map((finding) => ({ ...finding, isOncePerInstance: true }));
};
