import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { rollup } from 'rollup';

const COMMONJS_APPS = ['core-js', 'mixed', 'mui', 'packages'];

export function appOptions(app, resolver) {
  const extras = COMMONJS_APPS.includes(app) ? [commonjs(), json()] : [];
  return {
    input: path.join(import.meta.dirname, 'apps', `${app}.js`),
    plugins: [resolver, ...extras],
    onLog() {}
  };
}

export async function bundleApp(app, resolver) {
  const bundle = await rollup(appOptions(app, resolver));
  const { output } = await bundle.generate({ format: 'es' });
  await bundle.close();
  return output.map(({ code }) => code).join('\n');
}

/** Bundles an app and notes each question that reached the resolver, with its answer. */
export async function recordApp(app, resolver) {
  const imports = [];
  const { handler } = resolver.resolveId;
  resolver.resolveId.handler = async function (specifier, importer, options) {
    const own = options.custom?.['node-resolve'];
    if (own?.resolved || specifier.includes('\0')) return handler.call(this, specifier, importer, options);
    const record = { specifier, importer, isRequire: Boolean(own?.isRequire), isEntry: options.isEntry };
    imports.push(record);
    // The answer before the second pass, where the commonjs plugin may wrap it.
    const context = Object.create(this);
    context.resolve = (id, from, secondOptions) => {
      record.answer = { ...secondOptions.custom['node-resolve'].resolved };
      return this.resolve(id, from, secondOptions);
    };
    const result = await handler.call(context, specifier, importer, options);
    record.answer ??= result;
    return result;
  };
  return { code: await bundleApp(app, resolver), imports };
}

/** Whether an import is a `#` import or a self-reference, through which only we apply `sideEffects`. */
export function isOwnImport(specifier, importer) {
  const [name] = /^(@[^/]+\/)?[^/]*/.exec(specifier);
  return (
    specifier.startsWith('#') || Boolean(importer?.replaceAll('\\', '/').includes(`/node_modules/${name}/`))
  );
}
