// Random projects for lazyBarrels, whose oracle is the same build with the option off.
import path from 'node:path';
import vm from 'node:vm';
import fc from 'fast-check';
import { oneOf } from './seeded.js';

const LEAVES = 6;
/** Two installed packages, and a folder of the project that may be TypeScript. */
const HOMES = ['kit', 'base', 'ui'];

const reference = {
  home: fc.nat(HOMES.length - 1),
  leaf: fc.nat(LEAVES - 1),
  route: oneOf('index', 'index', 'inner', 'file')
};

const leaf = fc.record({
  uses: fc.array(
    fc.record({
      ...reference,
      // Mostly an earlier module of the same package, so that many projects have no cycle.
      reach: oneOf('earlier', 'earlier', 'earlier', 'package', 'anywhere'),
      how: oneOf('eager', 'lazy', 'lazy', 'lazy', 'bare', 'type', 'dynamic')
    }),
    { maxLength: 2 }
  ),
  outsider: oneOf(
    '',
    '',
    '',
    '',
    '',
    'plain',
    'theme/0.js',
    'theme/1.js',
    'script',
    'helper',
    './0.css',
    './1.css'
  ),
  isInner: fc.boolean(),
  passedBy: oneOf('name', 'name', 'name', 'star', 'star', 'import', 'default'),
  place: fc.nat(9)
});

/** Enough files in one folder to have twins. They take turns at the kinds, each of which is a list of imports. */
const ICONS = 36;
const icons = fc.record({
  kinds: fc.array(
    fc.array(
      oneOf('../m0.js', '../m2.js', '../m5.js', '../0.css', 'plain', 'own shape', '../index.js', 'previous'),
      { maxLength: 2 }
    ),
    { minLength: 1, maxLength: 3 }
  ),
  passedBy: oneOf('name', 'star', 'import', 'default'),
  place: oneOf('first', 'last', 'inner')
});

const home = fc.record({
  sideEffects: oneOf(false, false, ['*.css'], ['*.css'], ['./m1.*', './m4.*'], ['./index.*'], undefined),
  icons: fc.option(icons, { freq: 2 }),
  leaves: fc.array(leaf, { minLength: LEAVES, maxLength: LEAVES }),
  innerBy: oneOf('star', 'star', 'name', 'import'),
  ownCode: oneOf(
    '',
    '',
    '',
    "export const version = '1';",
    "log('barrel');",
    "import 'plain';",
    "'use client';"
  )
});

const importer = fc.record({
  icon: fc.option(fc.record({ at: oneOf(0, 1, 20, ICONS - 1), form: oneOf('name', 'file', 'unused') })),
  loadedBy: oneOf('main', 'main', 'second', 'both', 'dynamic', 'dynamic'),
  imports: fc.array(
    fc.record({
      ...reference,
      form: oneOf('name', 'name', 'name', 'name', 'member', 'member', 'unused', 'escape', 'export')
    }),
    { minLength: 1, maxLength: 2 }
  )
});

export const barrelProjects = fc.record({
  homes: fc.array(home, { minLength: HOMES.length, maxLength: HOMES.length }),
  importers: fc.array(importer, { minLength: 1, maxLength: 3 }),
  isTypeScript: fc.boolean(),
  hasAlias: fc.boolean()
});

function passOn(by, names, source) {
  if (by === 'star') return `export * from '${source}';`;
  if (by === 'default') return `export { default as ${names} } from '${source}';`;
  return by === 'name'
    ? `export { ${names} } from '${source}';`
    : `import { ${names} } from '${source}'; export { ${names} };`;
}

function iconFiles({ kinds }) {
  return Array.from({ length: ICONS }, (_, at) => {
    const special = { 'own shape': `../shapes/${at}.js`, previous: `./${Math.max(0, at - 1)}.js` };
    const imports = kinds[at % kinds.length].map((source) => `import '${special[source] ?? source}';`);
    return [
      [
        `icons/${at}.js`,
        `${imports.join('')} log('icon ${at}'); export var i${at} = ${at}; export default ${at};`
      ],
      [`shapes/${at}.js`, "import '../m3.js'; export {};"]
    ];
  }).flat();
}

/** With `hasAlias`, "@" must lead to the working directory. */
export function treeOf({ homes, importers, isTypeScript, hasAlias }) {
  const isTyped = (name) => isTypeScript && name === 'ui';
  const nameOf = ({ home: at, leaf: index }) => `${HOMES[at]}${index}`;
  function sourceOf({ home: at, leaf: index, route }, from) {
    const isInner = route === 'inner' && homes[at].leaves[index].isInner;
    const file = `${route === 'file' ? `m${index}` : isInner ? 'inner' : 'index'}.${isTyped(HOMES[at]) ? 'ts' : 'js'}`;
    if (HOMES[at] === 'ui' && hasAlias) return `@/ui/${file}`;
    return from === at ? `./${file}` : `${HOMES[at] === 'ui' ? './' : ''}${HOMES[at]}/${file}`;
  }

  function filesOf({ sideEffects, leaves, innerBy, ownCode, icons: set }, at) {
    const name = HOMES[at];
    const hasIcons = name === 'kit' && set !== null;
    const iconLines = (place) =>
      Array.from({ length: hasIcons && set.place === place ? ICONS : 0 }, (_, n) =>
        passOn(set.passedBy, `i${n}`, `./icons/${n}.js`)
      );
    const ending = isTyped(name) ? 'ts' : 'js';
    const ordered = leaves.map((module, index) => ({ ...module, index })).sort((a, b) => a.place - b.place);
    const members = (isInner) => ordered.filter((module) => module.isInner === isInner);
    const lines = (isInner) =>
      members(isInner).map(({ index, passedBy }) => passOn(passedBy, name + index, `./m${index}.${ending}`));
    const modules = leaves.map(({ uses, outsider }, index) => {
      const used = uses
        .map((use) => {
          if (use.reach === 'earlier')
            return { ...use, home: at, leaf: use.leaf % (index || 1), route: 'file' };
          return { ...use, home: use.reach === 'package' ? at : use.home % 2 };
        })
        .filter((use) => use.home !== at || use.leaf !== index);
      const imports = used.map((use, n) => {
        if (use.how === 'dynamic') return '';
        return `import ${use.how === 'bare' ? '' : `{ ${nameOf(use)} as u${n} } from `}'${sourceOf(use, at)}';`;
      });
      const values = used.map((use, n) => {
        const type = isTyped(name) ? `0 as typeof u${n}` : '0';
        return (
          { eager: `u${n}`, lazy: `() => u${n}`, dynamic: `() => import('${sourceOf(use, at)}')`, type }[
            use.how
          ] ?? 0
        );
      });
      const code = [
        outsider &&
          (outsider === 'helper' ? "import { help } from 'helper'; help();" : `import '${outsider}';`),
        ...imports,
        `log('${name}/${index}');`,
        `export var ${name + index} = ['${name + index}', ${values}];`,
        `export { ${name + index} as default };`
      ];
      return [`m${index}.${ending}`, code.join('\n')];
    });
    const innerNames = members(true).map(({ index }) => name + index);
    return [
      ...modules,
      ...(hasIcons ? iconFiles(set) : []),
      ...[0, 1].map((n) => [`${n}.css`, `.${name}${n} { top: 0 }`]),
      ['package.json', { name, sideEffects }],
      [
        `index.${ending}`,
        [
          ownCode,
          ...iconLines('first'),
          ...lines(false),
          passOn(innerBy, innerNames, `./inner.${ending}`),
          ...iconLines('last')
        ].join('\n')
      ],
      [`inner.${ending}`, [...iconLines('inner'), ...lines(true), 'export {};'].join('\n')]
    ].map(([file, content]) => [`${name === 'ui' ? '' : 'node_modules/'}${name}/${file}`, content]);
  }

  const apps = importers.map(({ imports, icon }, index) => {
    const code = imports.map(({ form, ...use }, at) => {
      const [name, source] = [nameOf(use), sourceOf(use)];
      if (form === 'export') return `export { ${name} as n${index}${at} } from '${source}';`;
      if (form === 'unused') return `import { ${name} as n${at} } from '${source}';`;
      if (form === 'name') return `import { ${name} as n${at} } from '${source}'; log(n${at});`;
      return `import * as n${at} from '${source}'; log(${form === 'escape' ? `Object.keys(n${at}).sort()` : `n${at}.${name}`});`;
    });
    if (icon && homes[0].icons) {
      const barrel = homes[0].icons.place === 'inner' ? 'kit/inner.js' : 'kit';
      const source = icon.form === 'file' ? `kit/icons/${icon.at}.js` : barrel;
      code.unshift(
        `import { i${icon.at} as icon } from '${source}'; ${icon.form === 'unused' ? '' : 'log(icon);'}`
      );
    }
    return [`app${index}.js`, code.join('\n')];
  });
  const entry = (name) =>
    importers
      .map(({ loadedBy }, index) => {
        if (loadedBy === name || loadedBy === 'both') return `export * from './app${index}.js';`;
        return loadedBy === 'dynamic' && name === 'main' ? `later(() => import('./app${index}.js'));` : '';
      })
      .join('\n') + `\nlog('${name}');`;
  return {
    ...Object.fromEntries([...homes.flatMap(filesOf), ...apps]),
    'package.json': {},
    'main.js': entry('main'),
    'second.js': entry('second'),
    'node_modules/plain/index.js': "log('plain'); export {};",
    'node_modules/helper/index.js':
      "import 'theme/1.js'; log('helper'); export const help = () => log('help');",
    'node_modules/script/index.js': "require('plain'); log('script'); exports.x = 1;",
    'node_modules/theme/package.json': { sideEffects: ['*.js'] },
    'node_modules/theme/0.js': "log('theme 0'); export {};",
    'node_modules/theme/1.js': "log('theme 1'); export {};"
  };
}

const packageOf = (id) => /node_modules\/([^/]+)/.exec(id)?.[1];

export const MANUAL_CHUNKS = {
  none: undefined,
  vendor: (id) => (packageOf(id) ? 'vendor' : null),
  'one package': (id) => (packageOf(id) === 'kit' ? 'kit' : null),
  'two packages': (id) => (['kit', 'base'].includes(packageOf(id)) ? packageOf(id) : null),
  'virtual modules': (id) => (id.startsWith('\0') ? 'vendor' : packageOf(id)),
  'one folder': (id) => (id.includes('/kit/icons/') ? 'icons' : packageOf(id) && 'vendor'),
  'each folder': (id) => (packageOf(id) ? path.basename(path.dirname(id)) : null),
  importers: (id, { getModuleInfo }) => (getModuleInfo(id).importers.length > 1 ? 'shared' : null),
  object: { kit: ['kit'], plain: ['plain'] }
};

/** Each file that is written: an asset's text, or the modules that are left in a chunk, in their order. */
export function layoutOf(output) {
  const contentOf = ({ fileName, modules, source }) => {
    // A page names the chunks by their hashes, which follow the names that Rollup makes up.
    if (modules === undefined) return fileName.endsWith('.html') ? fileName : source;
    const kept = Object.keys(modules).filter((id) => modules[id].renderedLength > 0);
    return kept.map((id) => id.replace(process.cwd(), ''));
  };
  return output.map((file) => `${file.name} ${file.isEntry} ${contentOf(file)}`).sort();
}

/** Extracts style sheets in both usual ways: for each chunk, and all that the entries lead to. */
export function extractCss() {
  const sheets = new Map();
  return {
    name: 'extract-css',
    transform(code, id) {
      if (!id.endsWith('.css')) return null;
      sheets.set(id, code);
      return { code: 'export {};', moduleSideEffects: 'no-treeshake' };
    },
    generateBundle(_options, bundle) {
      const emit = (name, ids) =>
        this.emitFile({ type: 'asset', name, source: name + ids.map((id) => sheets.get(id) ?? '').join('') });
      const reached = new Set();
      const visit = (id) => {
        if (reached.has(id)) return;
        reached.add(id);
        this.getModuleInfo(id).importedIds.forEach(visit);
      };
      for (const { name, moduleIds, facadeModuleId } of Object.values(bundle).sort((a, b) =>
        a.name.localeCompare(b.name)
      )) {
        emit(`${name}.css`, moduleIds);
        if (facadeModuleId) visit(facadeModuleId);
      }
      emit('all.css', [...reached]);
    }
  };
}

/** Runs CommonJS output from each entry, and gives what it logs or throws. */
export async function logsOf(output) {
  const logs = [];
  for (const { fileName: entry } of output.filter(({ isEntry }) => isEntry)) {
    const [modules, tasks] = [new Map(), []];
    const log = (value) => logs.push(JSON.stringify(value));
    function load(file) {
      if (modules.has(file)) return modules.get(file).exports;
      const module = { exports: {} };
      modules.set(file, module);
      const { code } = output.find(({ fileName }) => fileName === file);
      const require = (source) => load(path.posix.join(file, '..', source));
      const run = vm.compileFunction(code, ['module', 'exports', 'require', 'log', 'later']);
      run(module, module.exports, require, log, (task) => tasks.push(task));
      return module.exports;
    }
    try {
      log(Object.keys(load(entry)));
      for (const task of tasks) log(Object.keys(await task()));
    } catch (error) {
      log(error.name);
    }
  }
  return logs;
}
