// What esbuild, enhanced-resolve and Node answer, in the words of `ask`.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import enhanced from 'enhanced-resolve';
import esbuild from 'esbuild';

const EXTENSIONS = ['.mjs', '.js', '.json', '.node'];

const conditionsOf = ({ browser, exportConditions = [] }) => [
  'module',
  'production',
  ...exportConditions,
  ...(browser ? ['browser'] : [])
];
const mainFieldsOf = ({ browser }) => [...(browser ? ['browser'] : []), 'module', 'main'];

async function askEsbuild({ specifier, importer, isRequire }, options) {
  const quoted = JSON.stringify(specifier);
  const { metafile } = await esbuild.build({
    stdin: {
      contents: isRequire ? `require(${quoted});` : `import ${quoted};`,
      resolveDir: path.resolve(importer, '..')
    },
    absWorkingDir: process.cwd(),
    platform: options.browser ? 'browser' : 'neutral',
    mainFields: mainFieldsOf(options),
    conditions: conditionsOf(options),
    resolveExtensions: EXTENSIONS,
    bundle: true,
    write: false,
    metafile: true,
    logLevel: 'silent',
    plugins: [
      { name: 'no-deeper', setup: (build) => build.onLoad({ filter: /./ }, () => ({ contents: '' })) }
    ]
  });
  const [{ path: file }] = metafile.inputs['<stdin>'].imports;
  return file.startsWith('(disabled)') ? 'empty' : file;
}

function askEnhanced({ specifier, importer, isRequire }, options) {
  const file = enhanced.create.sync({
    fileSystem: fs,
    extensions: EXTENSIONS,
    mainFields: mainFieldsOf(options),
    aliasFields: options.browser ? ['browser'] : [],
    conditionNames: [isRequire ? 'require' : 'import', ...conditionsOf(options)]
  })(path.resolve(importer, '..'), specifier);
  return file === false ? 'empty' : path.relative('', file);
}

function askNode({ specifier, importer, isRequire }, options) {
  const script = `import { createRequire } from 'node:module';
    import { fileURLToPath } from 'node:url';
    const specifier = ${JSON.stringify(specifier)};
    console.log(${isRequire} ? createRequire(import.meta.url).resolve(specifier) : fileURLToPath(import.meta.resolve(specifier)));`;
  const flags = conditionsOf(options).map((condition) => `--conditions=${condition}`);
  const cwd = path.resolve(importer, '..');
  const file = execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script], {
    cwd,
    stdio: 'pipe'
  });
  return path.relative('', String(file).trim());
}

/** The name of a peer that gives this result, if one does. */
export async function peerThatPicks(result, question, options) {
  const peers = { 'enhanced-resolve': askEnhanced, esbuild: askEsbuild, Node: askNode };
  for (const [name, peer] of Object.entries(peers)) {
    try {
      if ((await peer(question, options)) === result) return name;
    } catch {
      // This peer finds nothing.
    }
  }
  return undefined;
}

/** What esbuild and enhanced-resolve give. */
export function answersOfPeers(question, options) {
  const answerOf = async (peer) => peer(question, options);
  return Promise.all([askEsbuild, askEnhanced].map((peer) => answerOf(peer).catch(() => 'unresolved')));
}
