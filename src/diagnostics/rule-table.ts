// One row for each rule: when it runs, and what triggers it. A rule's file is loaded only once it is due.
import { absentPeerOf } from '../host/host.js';
import { PROVIDED_MODULES } from '../host/provided-modules.js';
import { statedPlatformOf } from '../options/preferences.js';
import { isOptionName } from '../options/table.js';
import type { Moment, Rule, Signs } from './facts/facts.js';

export interface RuleRow {
  /** The build makes rules/NAME.cjs of each file in rules/. */
  load(): { find: Rule };
  readonly when: readonly Moment['when'][];
  isDue(signs: Signs): unknown;
  /** The user has asked for this check. It runs even if advice is off, and may fail the build. */
  readonly isEnforced?: true;
}

const RULES: readonly RuleRow[] = [
  {
    load: () => require('./rules/ignored-options.cjs'),
    when: ['start'],
    isDue: ({ host, isMisplaced, settings: { options } }) =>
      isMisplaced ||
      (host.isRolldown && options.fs) ||
      !Object.keys(options).every(isOptionName) ||
      Object.keys(options.customResolveOptions ?? {}).some((name) => name !== 'moduleDirectory')
  },
  {
    load: () => require('./rules/failed-imports.cjs'),
    when: ['warning', 'error', 'end', 'output'],
    isDue: ({ notes }) => notes.failures.size > 0
  },
  {
    load: () => require('./rules/absent-optional-peers.cjs'),
    when: ['error', 'end'],
    isDue: ({ host, moduleIds }) => host.isVite && moduleIds().some(absentPeerOf)
  },
  {
    load: () => require('./rules/absent-requires.cjs'),
    when: ['end'],
    isDue: ({ notes }) => notes.absentRequires.length > 0
  },
  {
    load: () => require('./rules/bundled-stub.cjs'),
    when: ['error', 'end'],
    isDue: ({ observations }) =>
      observations.imported.some(({ request }) => PROVIDED_MODULES.has(request.specifier))
  },
  {
    load: () => require('./rules/missing-export.cjs'),
    when: ['error'],
    isDue: ({ problem }) => problem?.code === 'MISSING_EXPORT'
  },
  {
    load: () => require('./rules/native-addon.cjs'),
    when: ['error'],
    isDue: ({ problem }) => (problem?.loc?.file ?? problem?.id)?.includes('.node')
  },
  {
    load: () => require('./rules/json-without-plugin.cjs'),
    when: ['error'],
    isDue: ({ host }) => host.lacksPlugin('json')
  },
  {
    load: () => require('./rules/untaken-file.cjs'),
    when: ['error'],
    isDue: ({ host, problem }) =>
      !host.isRolldown &&
      ['ENOENT', 'MISSING_EXPORT', 'PARSE_ERROR'].includes(String(problem?.pluginCode ?? problem?.code))
  },
  {
    load: () => require('./rules/ignored-configs.cjs'),
    when: ['error', 'end'],
    isDue: ({ observations }) => observations.ignoredConfigs.size > 0
  },
  {
    load: () => require('./rules/case-mismatches.cjs'),
    when: ['end'],
    isDue: ({ observations }) => observations.ownImports.size > 0
  },
  {
    load: () => require('./rules/builtins-in-browser.cjs'),
    when: ['end'],
    isDue: ({ observations, settings }) =>
      settings.importConditions.has('browser') && observations.builtinImports.size > 0
  },
  {
    load: () => require('./rules/ignored-manifests.cjs'),
    when: ['end'],
    isDue: ({ observations }) => observations.brokenManifests.size > 0
  },
  {
    load: () => require('./rules/unused-overrides.cjs'),
    when: ['end'],
    isDue: ({ settings }) => settings.packages
  },
  {
    load: () => require('./rules/unstated-platform.cjs'),
    when: ['output'],
    isDue: ({ observations, settings }) =>
      !statedPlatformOf(settings) &&
      ((settings.warnOnShadowedPackage && observations.builtinImports.size > 0) ||
        observations.imported.some(({ outcome }) => outcome.found.mapping?.skippedNode))
  },
  {
    load: () => require('./rules/skipped-browser-branch.cjs'),
    when: ['output'],
    isDue: ({ observations, output, host, settings }) =>
      output?.format === 'iife' &&
      !host.isVite &&
      !statedPlatformOf(settings) &&
      observations.imported.some(({ outcome }) => outcome.found.owner?.content.text.includes('"browser"'))
  },
  {
    load: () => require('./rules/node-globals.cjs'),
    when: ['output'],
    // Vite defines globals in its own way, and a library or a cjs file goes through another bundler first.
    isDue: ({ host, output, settings }) =>
      settings.platform === 'browser' && !settings.externals && !host.isVite && output?.format !== 'cjs'
  },
  {
    load: () => require('./rules/own-folder.cjs'),
    when: ['output'],
    isDue: ({ settings }) => settings.platform === 'node'
  },
  {
    load: () => require('./rules/bundled-by-mistake.cjs'),
    when: ['output'],
    isDue: ({ settings }) => settings.externals
  },
  {
    load: () => require('./rules/changed-externals.cjs'),
    when: ['output'],
    isDue: ({ settings }) => settings.externals
  },
  {
    load: () => require('./rules/jail-breaks.cjs'),
    when: ['end'],
    // vite/jail.ts judges all that Vite writes.
    isDue: ({ host, settings }) => settings.jail && !host.isVite,
    isEnforced: true
  },
  {
    load: () => require('./rules/forbidden-imports.cjs'),
    when: ['end', 'output'],
    isDue: ({ notes, settings }) => settings.unresolved === 'error' && notes.failures.size > 0,
    isEnforced: true
  },
  {
    load: () => require('./rules/duplicate-packages.cjs'),
    when: ['end', 'output'],
    // In Rolldown, only the chunks tell what was tree-shaken.
    isDue: ({ host, settings, when }) =>
      settings.duplicates !== 'ignore' && when === (host.isRolldown ? 'output' : 'end'),
    isEnforced: true
  }
];

export function rulesDue(signs: Signs): RuleRow[] {
  const { host, problem, when } = signs;
  const takesAdvice = host.diagnostics === 'logs' || (host.diagnostics === 'inside' && problem !== undefined);
  return RULES.filter(
    (row) => row.when.includes(when) && (row.isEnforced || takesAdvice) && row.isDue(signs)
  );
}
