import { link, plantApp } from '../support/tree.js';
import { hostPath, PROJECT, recipe, runNode } from './programs.js';

/** Builds the files with the manual's config, and with real packages beside them. */
export async function cook(title, packages, files, folder = '.') {
  const plugins = ['commonjs', 'inject', 'json'].map((name) => `node_modules/@rollup/plugin-${name}`);
  const at = plantApp({
    [`${folder}/rollup.config.mjs`]: recipe(title),
    'node_modules/rollup-plugin-fast-resolve': link(PROJECT),
    ...Object.fromEntries(plugins.map((name) => [name, link(`${PROJECT}/${name}`)])),
    ...Object.fromEntries(packages.map((name) => [`${folder}/node_modules/${name}`, link(hostPath(name))])),
    ...files
  });
  process.chdir(at(folder));
  const { stderr } = await runNode([hostPath('rollup/dist/bin/rollup'), '-c']);
  return { at, hasAdvice: /\[plugin node-resolve|Unresolved/.test(stderr) };
}
