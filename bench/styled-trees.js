// Small seeded projects in which the app and its packages import style sheets.
import path from 'node:path';
import fc from 'fast-check';

const FOLDERS = ['src', 'src', 'src/ui', 'src/ui/form', 'src/pages'];
const PACKAGE_FOLDERS = ['', '', 'dist', 'dist/es'];
const MANIFESTS = {
  index: () => ({}),
  main: (entry) => ({ main: entry }),
  module: (entry) => ({ module: entry }),
  exports: (entry) => ({ exports: { '.': `./${entry}`, './*': './*' } })
};

const upTo = (max) => fc.noBias(fc.nat(max));
const spelling = fc.record({ omitsExtension: fc.boolean(), isFirst: fc.boolean() });

export const styledTrees = fc.noBias(
  fc.record({
    modules: fc.array(fc.record({ folder: upTo(4), parent: upTo(99), hasSheet: fc.boolean(), spelling }), {
      minLength: 1,
      maxLength: 6
    }),
    packages: fc.array(
      fc.record({
        kind: fc.constantFrom(...Object.keys(MANIFESTS)),
        isScoped: fc.boolean(),
        folder: upTo(3),
        parent: upTo(99),
        use: fc.constantFrom('sheet', 'sheet', 'entry', 'both', 'nested'),
        spelling
      }),
      { minLength: 1, maxLength: 3 }
    )
  })
);

/** The files of a tree. Its entry is src/main.js. */
export function layOut({ modules, packages }) {
  const files = { 'package.json': { name: 'app' } };
  const add = (importer, specifier, { isFirst }) => {
    const line = `import '${specifier}';\n`;
    files[importer] = isFirst ? line + files[importer] : files[importer] + line;
  };
  const addFile = (importer, file, how) => {
    files[file] = '';
    const relative = path.posix.relative(path.posix.dirname(importer), file).replace(/^(?!\.)/, './');
    add(importer, how.omitsExtension ? relative.replace(/\.js$/, '') : relative, how);
  };

  const scripts = ['src/main.js'];
  files[scripts[0]] = '';
  modules.forEach(({ folder, parent, hasSheet, spelling: how }, index) => {
    if (index > 0) {
      scripts.push(`${FOLDERS[folder]}/m${index}.js`);
      addFile(scripts[parent % index], scripts[index], how);
    }
    if (hasSheet || index === 0) addFile(scripts[index], scripts[index].replace(/js$/, 'css'), how);
  });
  packages.forEach(({ kind, isScoped, folder, parent, use, spelling: how }, index) => {
    const name = `${isScoped ? '@kit/' : ''}p${index}`;
    const inside = (file) => path.posix.join(kind === 'index' ? '' : PACKAGE_FOLDERS[folder], file);
    const fileOf = (file) => `node_modules/${name}/${inside(file)}`;
    const importer = scripts[parent % scripts.length];
    files[`node_modules/${name}/package.json`] = { name, ...MANIFESTS[kind](inside('index.js')) };
    files[fileOf('index.js')] = files[fileOf('look.css')] = '';
    if (use !== 'sheet') add(importer, name, how);
    if (use === 'sheet' || use === 'both') add(importer, `${name}/${inside('look.css')}`, how);
    if (use === 'nested') addFile(fileOf('index.js'), fileOf('part.js'), how);
    if (use === 'entry' || use === 'nested')
      addFile(fileOf(use === 'entry' ? 'index.js' : 'part.js'), fileOf('look.css'), how);
  });
  return files;
}
