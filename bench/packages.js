// Real packages with varied manifests, each bundled alone under each set of options.
import path from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { rollup } from 'rollup';

export const PACKAGES =
  `ajv axios bn.js buffer chalk cross-fetch crypto-js d3 debug graphql htmlparser2 immer js-yaml
  jszip luxon marked moment nanoid pako postcss qs readable-stream semver socket.io-client solid-js stream-browserify
  superagent util uuid ws yaml`.split(/\s+/);

export const OPTION_SETS = {
  default: {},
  browser: { browser: true, preferBuiltins: false },
  node: { exportConditions: ['node'], preferBuiltins: true }
};

const ENTRY = path.join(import.meta.dirname, 'apps', 'package-entry.js');

export async function bundlePackage(name, ...resolvers) {
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === ENTRY ? id : null),
    load: (id) => (id === ENTRY ? `import * as all from '${name}'; console.log(all);` : null)
  };
  const logs = { warn: [], info: [] };
  const onLog = (level, log) => logs[level].push(log);
  try {
    const bundle = await rollup({ input: ENTRY, plugins: [entry, ...resolvers, commonjs(), json()], onLog });
    const { output } = await bundle.generate({ format: 'es' });
    return { ...logs, code: output.map(({ code }) => code).join('\n') };
  } catch (error) {
    return { ...logs, error };
  }
}
