// Random libraries. Each file notes that it has loaded, so that a run tells which files ran, how often and when.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { oneOf } from './seeded.js';
import { link, plant, under } from './tree.js';

const NAMES = ['a', 'b', 'c'];
const OPTIONAL = { optional: true };

/** How the library declares a package. */
const KINDS = {
  dependency: (range) => ({ dependencies: range }),
  peer: (range) => ({ peerDependencies: range, devDependencies: range }),
  optional: (range) => ({ optionalDependencies: range }),
  optionalPeer: (range) => ({ peerDependencies: range, peerDependenciesMeta: OPTIONAL }),
  metaOnly: (range) => ({ peerDependenciesMeta: OPTIONAL, devDependencies: range }),
  dev: (range) => ({ devDependencies: range }),
  workspace: () => ({ devDependencies: 'workspace:*' })
};
/** The copy that a package has of the next one, beside the root's 1.2.0. */
const NESTED = {
  shared: { range: () => '^1.0.0' },
  older: { range: () => '^1.0.0', version: '1.1.0' },
  major: { range: () => '^2.0.0', version: '2.0.0' },
  fork: { range: (name) => `npm:${name}-fork@^1.0.0`, version: '1.2.0', suffix: '-fork' }
};

const aPackage = fc.record({
  kind: oneOf(...Object.keys(KINDS), 'dev', 'workspace'),
  format: oneOf('cjs', 'cjs', 'cjs', 'esm', 'dual'),
  isAliased: oneOf(false, false, false, true),
  next: oneOf(undefined, 'shared', ...Object.keys(NESTED))
});
const aUse = fc.record({
  name: oneOf(...NAMES),
  way: oneOf('name', 'name', 'subpath', 'path', 'alias', 'own-folder'),
  how: oneOf('named', 'named', 'default', 'require', 'lazy', 'lazy-file', 'try')
});
export const aLibrary = fc.record({
  packages: fc.tuple(aPackage, aPackage, aPackage),
  uses: fc.array(aUse, { minLength: 1, maxLength: 3 }),
  emit: oneOf('as-written', 'complete', 'absolute'),
  platform: oneOf('node', 'node', undefined)
});

function packageFiles(name, version, format, next) {
  const note = (file) => `globalThis.note('${name}@${version}/${file}')`;
  const code = (file, dependency) =>
    format === 'esm'
      ? `${dependency ? `import { id as inner } from '${dependency}';` : "const inner = '';"}
export const id = ${note(file)} + inner; export default { id };`
      : `const inner = ${dependency ? `require('${dependency}').id` : "''"}; exports.id = ${note(file)} + inner;`;
  const exports = { '.': { import: './index.mjs', default: './index.js' }, './sub': './sub.js' };
  return {
    'package.json': {
      name,
      version,
      ...(format === 'esm' && { type: 'module', exports: { '.': './index.js', './sub': './sub.js' } }),
      ...(format === 'dual' && { exports }),
      ...(next && { dependencies: { [next.name]: next.range } })
    },
    'index.js': code('index', next?.name),
    'sub.js': code('sub'),
    ...(format === 'dual' && {
      'index.mjs': "import whole from './index.js'; export const id = whole.id; export default whole;"
    })
  };
}

/** `spare` are the nested copies of a peer that an install for the library's user would not make. */
function installedFiles({ packages }) {
  const [files, spare, manifest] = [{}, {}, { name: 'library', type: 'module' }];
  packages.forEach(({ kind, format, isAliased, next }, at) => {
    const [name, nextName, following] = [NAMES[at], NAMES[at + 1], packages[at + 1]];
    const canLoad = following && (format === 'esm' || following.format !== 'esm');
    const nested = canLoad
      ? NESTED[following.isAliased || following.kind === 'workspace' ? next && 'fork' : next]
      : undefined;
    const realName = isAliased ? `real-${name}` : name;
    const folder = kind === 'workspace' ? `packages/${name}` : `node_modules/${name}`;
    const dependency = nested && { name: nextName, range: nested.range(nextName) };
    Object.assign(files, under(folder, packageFiles(realName, '1.2.0', format, dependency)));
    if (kind === 'workspace') files[`node_modules/${name}`] = link(`../${folder}`);
    for (const [field, value] of Object.entries(KINDS[kind](isAliased ? `npm:${realName}@^1.0.0` : '^1.0.0')))
      manifest[field] = { ...manifest[field], [name]: value };
    if (!nested?.version) return;
    const isSpare =
      nested === NESTED.older && /peer|meta/i.test(following.kind) && /dev|workspace/.test(kind);
    const copy = packageFiles(nextName + (nested.suffix ?? ''), nested.version, 'cjs');
    Object.assign(isSpare ? spare : files, under(`${folder}/node_modules/${nextName}`, copy));
  });
  return { files: { ...files, 'package.json': manifest }, spare };
}

/** Node knows no tsconfig, so its copy of the source has each alias written out. */
function sourceFiles({ packages, uses }, isForNode) {
  const files = {};
  const lines = uses.map(({ name, way, how: wanted }, at) => {
    const { format } = packages[NAMES.indexOf(name)];
    const how = format === 'esm' && wanted !== 'default' ? 'named' : wanted;
    const isImport = how === 'named' || how === 'default';
    const file = `../node_modules/${name}/sub.js`;
    const specifier = {
      name,
      subpath: format === 'cjs' && isImport ? `${name}/sub.js` : `${name}/sub`,
      path: file,
      alias: isForNode ? file : `@lib/${name}`,
      'own-folder': isForNode ? `./${name}/own.cjs` : `${name}/own.cjs`
    }[way];
    files[`${name}/own.cjs`] = `exports.id = globalThis.note('own/${name}');`;
    if (how === 'named')
      return `import { id as id${at} } from '${specifier}'; const use${at} = () => id${at};`;
    if (how === 'default')
      return `import all${at} from '${specifier}'; const use${at} = () => (all${at}.default ? 'wrapped' : all${at}.id);`;
    files[`inner${at}.cjs`] = `exports.id = require('${specifier}').id;`;
    files[`use${at}.cjs`] = {
      require: `const { id } = require('${specifier}'); module.exports = () => id;`,
      lazy: `module.exports = () => require('${specifier}').id;`,
      'lazy-file': `module.exports = () => require('./inner${at}.cjs').id;`,
      try: `let id = 'failed'; try { id = require('${specifier}').id; } catch {} module.exports = () => id;`
    }[how];
    return `import use${at} from './use${at}.cjs';`;
  });
  const main = `${lines.join('\n')}\nglobalThis.uses = [${uses.map((_, at) => `use${at}`)}];`;
  return { ...files, 'main.js': main };
}

const RUNNER = `let notes = [];
globalThis.note = (text) => (notes.push(text), text);
await import(process.argv[1]);
const loaded = notes.splice(0).sort();
const ids = globalThis.uses.map((use) => use());
console.log(JSON.stringify({ loaded, ids, later: notes.sort() }));`;

function run(file) {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', RUNNER, file]);
  return stdout.length > 0 ? JSON.parse(stdout) : { error: /^\w*Error.*/m.exec(stderr)?.[0] };
}

/** Copies the library into a new project, with what it declares and what those packages need. */
function install(at, manifest) {
  const { dependencies, peerDependencies, optionalDependencies, peerDependenciesMeta } = manifest;
  const names = new Set(
    Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies, ...peerDependenciesMeta })
  );
  const user = plant({ 'node_modules/library/package.json': manifest });
  for (const name of names) {
    const folder = at(`node_modules/${name}`);
    fs.cpSync(folder, user(`node_modules/${name}`), { recursive: true, dereference: true });
    for (const needed of Object.keys(
      JSON.parse(fs.readFileSync(path.join(folder, 'package.json'))).dependencies ?? {}
    ))
      if (!fs.existsSync(path.join(folder, 'node_modules', needed))) names.add(needed);
  }
  fs.cpSync(at('dist'), user('node_modules/library/dist'), { recursive: true });
  return user('node_modules/library/dist');
}

/**
 * Holds a library to the rule: it does what its source does, or else its author is told. `build(options, format)`
 * writes dist/main.mjs or dist/main.cjs and gives the logs. The result counts the outputs that ran like the source.
 */
export async function checkLibrary(library, build) {
  const { files, spare } = installedFiles(library);
  const paths = Object.fromEntries(NAMES.map((name) => [`@lib/${name}`, [`../node_modules/${name}/sub.js`]]));
  const at = plant({
    ...files,
    'tsconfig.json': { compilerOptions: { allowJs: true, baseUrl: 'src', paths } },
    ...under('src', sourceFiles(library, false)),
    ...under('plain', sourceFiles(library, true))
  });
  const wanted = run(at('plain/main.js'));
  expect(wanted.error).toBeUndefined();
  const { emit, platform } = library;
  // A path names the copy that is installed here, so no other install has a say.
  if (emit !== 'absolute') at.write(spare);
  const told = {};
  for (const format of ['es', 'cjs'])
    told[format] = (await build({ externals: { emit }, platform, tsconfig: true }, format))
      .filter((log) => log.includes('before you publish'))
      .flatMap((log) => log.split('\n').slice(1));
  const dist = emit === 'absolute' ? at('dist') : install(at, files['package.json']);
  let alike = 0;
  for (const [format, file] of [
    ['es', 'main.mjs'],
    ['cjs', 'main.cjs']
  ]) {
    const actual = run(path.join(dist, file));
    const context = JSON.stringify({ format, library, wanted, actual, told: told[format] });
    // That a second copy is bundled, or a path has no public name, is worth a word although the library works.
    const warnings = told[format].filter((line) => !/second copy|no public name/.test(line));
    if (JSON.stringify(actual) === JSON.stringify(wanted)) {
      expect(
        warnings.filter((line) => !/loads a copy/.test(line)),
        context
      ).toEqual([]);
      alike++;
    } else expect(told[format], context).not.toEqual([]);
  }
  return alike;
}
