import type { PluginContext, ResolveIdResult } from 'rollup';
import type { ResolveOptions } from '../host/context.js';
import type { Settings } from '../options/settings.js';
import type { Resolver } from '../resolver/resolver.js';
import type { Build } from './build.js';

/** What an add-on's plugins are given. Rollup and Vite each have their own. */
export interface Setup {
  readonly settings: Settings;
  buildOf(context: PluginContext): Build;
  /** The resolver that answers as the host does. In Vite, it has the environment's conditions. */
  resolverOf(context: PluginContext): Resolver;
  /** Our hook that would answer if no other plugin did. */
  resolveId(
    this: PluginContext,
    specifier: string,
    importer: string,
    options: ResolveOptions
  ): Promise<ResolveIdResult>;
}
