// Hands Vite the options that its own resolver understands, so that they reach pre-bundling and SSR too.
import { toList } from '../options/preferences.js';
import type { Settings } from '../options/settings.js';
import type { ViteResolveOptions } from './types.js';

/** Vite's stand-in for whichever of the two conditions fits the mode. */
export const MODE_CONDITION = 'development|production';

/** The lists that are set outright for an environment. */
export interface FixedLists {
  /** By the user's own config. */
  byUser: Partial<ViteResolveOptions>;
  /** By that or by a plugin. Frameworks set `conditions` and `extensions` to add to them, so ours still go in. */
  byAnyone: Partial<ViteResolveOptions>;
}

const union = (...lists: (readonly string[])[]): string[] => [...new Set(lists.flat())];
const without = (list: readonly string[], item: string): string[] => list.filter((other) => other !== item);

function mainFieldsFor(
  { options, mainFields, browser }: Settings,
  fromVite: string[],
  isBrowser: boolean
): string[] {
  const fields = options.mainFields ? [...mainFields] : fromVite;
  if (options.browser === false && !browser) return without(fields, 'browser');
  if (!isBrowser)
    return options.mainFields || options.platform === 'node' ? without(fields, 'browser') : fields;
  if (!browser || fields.includes('browser')) return fields;
  // Vite follows browser maps only if the field is listed. After `main` it adds nothing else.
  return mainFields.includes('browser') ? ['browser', ...fields] : union(fields, ['main', 'browser']);
}

function conditionsFor(
  { options, browser }: Settings,
  fromVite: string[],
  isBrowser: boolean,
  takesBrowser: boolean
): string[] {
  const own = [
    ...toList(options.exportConditions),
    ...(options.platform === 'node' && !isBrowser ? ['node'] : [])
  ];
  const conditions =
    own.includes('development') || own.includes('production') ? without(fromVite, MODE_CONDITION) : fromVite;
  if ((options.browser === false || (options.platform === 'node' && !isBrowser)) && !browser)
    return union(without(conditions, 'browser'), own);
  return union(conditions, own, browser && takesBrowser ? ['browser'] : []);
}

/** Changes the lists in place. Gives the names of those that would have changed, had the config not set them. */
export function handOver(
  settings: Settings,
  resolve: ViteResolveOptions,
  isBrowser: boolean,
  { byUser, byAnyone }: FixedLists
): string[] {
  const { options } = settings;
  const wanted = {
    mainFields: mainFieldsFor(settings, resolve.mainFields, isBrowser),
    conditions: conditionsFor(
      settings,
      resolve.conditions,
      isBrowser,
      isBrowser && (!byAnyone.conditions || Boolean(byUser.conditions))
    ),
    // Vite's own extensions stay, last: its TypeScript and JSX support rests on them.
    extensions: options.extensions ? union(settings.extensions, resolve.extensions) : resolve.extensions
  };
  if (!options.rootDir) resolve.dedupe = union(resolve.dedupe, toList(options.dedupe));
  const overruled: string[] = [];
  for (const name of ['mainFields', 'conditions', 'extensions'] as const) {
    if ((name === 'mainFields' ? byAnyone : byUser)[name] === undefined) resolve[name] = wanted[name];
    else if (String(resolve[name]) !== String(wanted[name])) overruled.push(name);
  }
  return overruled;
}
