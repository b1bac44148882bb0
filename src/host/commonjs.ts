// What we rely on in @rollup/plugin-commonjs beyond its documentation, its private ids above all.
// https://github.com/rollup/plugins/blob/master/packages/commonjs/src/helpers.js

import type { CustomPluginOptions, ResolvedId } from 'rollup';

export const COMMONJS_PLUGIN = 'commonjs';

/** It puts this plugin before all others. That loads each script that it sees resolved, to tell if it is CommonJS. */
export const COMMONJS_RESOLVER = 'commonjs--resolver';

/** The module that it puts between a `require()` and an external. */
export const externalProxyOf = (id: string): string => `\0${id}?commonjs-external`;

export const isProxyId = (id: string): boolean => id.includes('?commonjs-');

/** What a proxy stands for. Any other id is given back. */
export const withoutProxy = (id: string): string => id.replace(/^\0(.*)\?commonjs-.*/s, '$1');

/** The files that a converted module requires. */
export const requiredIdsOf = (meta: CustomPluginOptions): string[] =>
  (meta.commonjs?.requires ?? []).map(({ resolved }: { resolved: ResolvedId }) => resolved.id);

export const isConverted = (meta: CustomPluginOptions): boolean => Boolean(meta.commonjs?.isCommonJS);
