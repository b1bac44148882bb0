// The options that need more plugins in a build. Rollup and Vite both read this table.
import type { InputPluginOption } from 'rollup';
import { loadBarrels } from '../barrels/load.js';
import { loadExternals } from '../externals/load.js';
import type { Setup } from '../lifetimes/setup.js';
import type { Settings } from '../options/settings.js';

interface AddOn {
  isNeeded(settings: Settings, isRolldown: boolean): unknown;
  /** Gives the list with its own plugins in their places. */
  addTo(plugins: InputPluginOption, setup: Setup): InputPluginOption;
  /**
   * Which of Vite's two lists it joins. Only the plugins on Vite's own are told of their environment, and only the
   * bundler's has a place before Vite's aliases and its commonjs plugin.
   */
  readonly inVite: 'vite' | 'bundler';
}

const ADD_ONS: readonly AddOn[] = [
  {
    // Rolldown leaves a `require()` a call by itself.
    isNeeded: ({ externals, platform }, isRolldown) => (externals ?? platform) && !isRolldown,
    addTo: (plugins, setup) => loadExternals().withKeptRequires(plugins, setup),
    inVite: 'bundler'
  },
  {
    isNeeded: ({ externals }) => externals,
    addTo: (plugins, setup) => [loadExternals().externalsPlugin(setup), plugins].flat(),
    inVite: 'vite'
  },
  {
    // Rolldown has lazy barrels of its own.
    isNeeded: ({ skipsModules }, isRolldown) => skipsModules && !isRolldown,
    addTo: (plugins, setup) => loadBarrels().withBarrels(plugins, setup),
    inVite: 'bundler'
  }
];

/** Gives the same list if no add-on is needed. In Vite, `list` says which of the two it is. */
export function withAddOns(
  plugins: InputPluginOption,
  setup: Setup,
  isRolldown: boolean,
  list?: AddOn['inVite']
): InputPluginOption {
  return ADD_ONS.filter(
    ({ inVite, isNeeded }) => (list ?? inVite) === inVite && isNeeded(setup.settings, isRolldown)
  ).reduce((all, { addTo }) => addTo(all, setup), plugins);
}
