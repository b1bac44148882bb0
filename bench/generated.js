// Made-up projects. Each generator writes a tree and gives its imports with their right answers.
import fs from 'node:fs';
import path from 'node:path';

const range = (length) => Array.from({ length }, (_, index) => index);

function put(file, content = '') {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return file;
}

const record = (specifier, importer, id) => ({ specifier, importer, isRequire: false, answer: { id } });

/** Packages of 100 modules. Each module imports a sibling, a cousin and another package. With `hasFailures`, one import in ten is unresolved. */
export function monorepo(root, modules, isLinked, hasFailures) {
  const count = modules / 100;
  const homeOf = (index) =>
    path.join(root, 'node_modules', isLinked ? `.pnpm/p${index}@1/node_modules` : '', `p${index}`);
  const fileOf = (index, module) => path.join(homeOf(index), `d${module % 10}`, `m${module % 100}.js`);
  return range(count).flatMap((index) => {
    const others = [1, 2, 3].map((step) => (index + step) % count);
    put(path.join(homeOf(index), 'package.json'), {
      name: `p${index}`,
      sideEffects: false,
      exports: './d0/m0.js'
    });
    if (isLinked)
      for (const other of others) fs.symlinkSync(homeOf(other), path.join(homeOf(index), `../p${other}`));
    return range(100).flatMap((module) => {
      const importer = put(fileOf(index, module));
      const [sibling, cousin, other] = [(module + 10) % 100, (module + 1) % 100, others[module % 3]];
      return [
        record(`./m${sibling}`, importer, fileOf(index, sibling)),
        record(`../d${cousin % 10}/m${cousin}.js`, importer, fileOf(index, cousin)),
        hasFailures && module % 10 < 3
          ? { ...record(`absent${index}`, importer), answer: null }
          : record(`p${other}`, importer, fileOf(other, 0))
      ];
    });
  });
}

/** One import from a folder of this many files. */
export function wideFolder(root, files) {
  const [first] = range(files).map((index) => put(path.join(root, `node_modules/icons/i${index}.js`)));
  return [record('icons/i0', path.join(root, 'main.js'), first)];
}

/** 100 imports through a manifest with this many keys, half of them patterns. */
export function manyExports(root, keys) {
  const target = put(path.join(root, 'node_modules/big/a.js'));
  const entries = range(keys).map((index) => [index % 2 ? `./k${index}/*` : `./k${index}`, './a.js']);
  put(path.join(root, 'node_modules/big/package.json'), { exports: Object.fromEntries(entries) });
  return range(100).map((index) =>
    record(index % 2 ? `big/k${index}/x` : `big/k${index}`, path.join(root, 'main.js'), target)
  );
}

/** One package, imported from every level. */
export function deepFolders(root, levels) {
  const target = put(path.join(root, 'node_modules/dep/index.js'));
  return range(levels).map((level) =>
    record('dep', put(path.join(root, 'd/'.repeat(levels - level), 'm.js')), target)
  );
}

/** A project in Vite's tsconfig layout. Each module has two aliased imports and a relative one. */
export function typescriptProject(root, modules) {
  put(path.join(root, 'package.json'), {});
  put(path.join(root, 'tsconfig.json'), { files: [], references: [{ path: './tsconfig.app.json' }] });
  put(path.join(root, 'tsconfig.app.json'), {
    include: ['src'],
    compilerOptions: { paths: { '@/*': ['./src/*'] } }
  });
  const nameOf = (index) => `f${Math.floor((index % modules) / 10)}/m${index % 10}`;
  const fileOf = (name) => path.join(root, 'src', `${name}.ts`);
  return range(modules).flatMap((index) => {
    const importer = put(fileOf(nameOf(index)));
    const sibling = nameOf(index - (index % 10) + ((index + 1) % 10));
    return [
      ...[index * 7 + 1, index % 20].map(nameOf).map((name) => record(`@/${name}`, importer, fileOf(name))),
      record(`./${path.basename(sibling)}`, importer, fileOf(sibling))
    ];
  });
}

/** Folders that each import two missing packages: half of them the same two, as in a real project. */
export function missingPackages(root, folders, installed) {
  put(path.join(root, 'package.json'), {});
  for (const index of range(installed))
    put(path.join(root, `node_modules/installed-${index}/package.json`), { name: `installed-${index}` });
  for (const index of range(folders)) {
    const own = index % 2 ? index : '';
    put(path.join(root, `f${index}/index.js`), `import 'absent-a${own}'; import 'absent-b${own}';`);
  }
  put(
    path.join(root, 'main.js'),
    range(folders)
      .map((index) => `import './f${index}/index.js';`)
      .join('\n')
  );
}

/** Misspelt imports from a package of this many icons, each with its declaration file. */
export function misspeltIcons(root, icons, imports) {
  for (const index of range(icons))
    for (const ending of ['.js', '.d.ts']) put(path.join(root, `node_modules/icons/Icon${index}${ending}`));
  const lines = range(imports).map((index) => `import 'icons/Icn${index}';`);
  put(path.join(root, 'main.js'), lines.join('\n'));
}

/** A page whose modules import MUI, and one another through an alias. */
export function aliasedApp(root, modules) {
  put(path.join(root, 'package.json'), { type: 'module' });
  put(path.join(root, 'tsconfig.json'), {
    include: ['src'],
    compilerOptions: { paths: { '@/*': ['./src/*'] } }
  });
  put(path.join(root, 'index.html'), '<script type="module" src="/src/main.ts"></script>');
  const aliasOf = (index) => `@/f${index % 20}/m${index}`;
  for (const index of range(modules)) {
    const other = index === 0 ? 'const other = 0;' : `import other from '${aliasOf(index >> 1)}';`;
    put(
      path.join(root, `src/f${index % 20}/m${index}.ts`),
      `import { Button } from '@mui/material'; ${other} export default [Button, other];`
    );
  }
  const imports = range(modules).map(
    (index) => `import m${index} from '${aliasOf(index)}'; console.log(m${index});`
  );
  put(
    path.join(root, 'src/main.ts'),
    `import * as mui from '@mui/material'; console.log(mui);\n${imports.join('\n')}`
  );
}

/** An app that imports this many installed packages. */
export function manyPackages(root, packages) {
  put(path.join(root, 'package.json'), {});
  for (const index of range(packages)) {
    put(path.join(root, `node_modules/p${index}/package.json`), { name: `p${index}`, exports: './index.js' });
    put(path.join(root, `node_modules/p${index}/index.js`), `export const p${index} = ${index};`);
  }
  put(
    path.join(root, 'main.js'),
    range(packages)
      .map((index) => `export * from 'p${index}';`)
      .join('')
  );
}

/** A page whose modules import one another, and all of each of these installed packages. */
export function pageOnPackages(root, modules, packages) {
  put(path.join(root, 'package.json'), { type: 'module' });
  put(path.join(root, 'tsconfig.json'), {
    include: ['src'],
    compilerOptions: { paths: { '@/*': ['./src/*'] } }
  });
  put(path.join(root, 'index.html'), '<script type="module" src="/src/main.js"></script>');
  const nameOf = (index) => `f${index % 20}/m${index}`;
  for (const index of range(modules)) {
    const other = index === 0 ? 'const other = 0;' : `import other from '../${nameOf(index >> 1)}';`;
    put(
      path.join(root, `src/${nameOf(index)}.js`),
      `import * as all from '${packages[index % packages.length]}'; ${other} export default [all, other];`
    );
  }
  const imports = range(modules).map(
    (index) => `import m${index} from './${nameOf(index)}'; console.log(m${index});`
  );
  put(path.join(root, 'src/main.js'), imports.join('\n'));
}
