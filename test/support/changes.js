import fs from 'node:fs';
import { installed, link } from './tree.js';

const says = (word) => `console.log('${word}');`;
const OLD = says('old');
const NEW = says('new');
const dep = (manifest) => installed('dep', manifest, { 'old.js': OLD, 'new.js': NEW });
const edit = (manifest) => (at) => at.write({ 'node_modules/dep/package.json': manifest });
const paths = (target) => ({ compilerOptions: { paths: { alias: [target] } } });

/** Changes to the disk after which the bundle must say "new", though the importer is untouched. */
export const CHANGES = [
  { title: 'exports', files: dep({ exports: './old.js' }), change: edit({ exports: './new.js' }) },
  { title: 'main', files: dep({ main: 'old.js' }), change: edit({ main: 'new.js' }) },
  {
    title: 'imports',
    specifier: '#a',
    files: { 'package.json': { imports: { '#a': './old.js' } }, 'old.js': OLD, 'new.js': NEW },
    change: (at) => at.write({ 'package.json': { imports: { '#a': './new.js' } } })
  },
  {
    title: 'browser',
    files: dep({ main: 'old.js' }),
    change: edit({ main: 'old.js', browser: { './old.js': './new.js' } }),
    options: { browser: true }
  },
  {
    title: 'sideEffects',
    files: dep({ main: 'new.js', sideEffects: false }),
    change: edit({ main: 'new.js' })
  },
  {
    title: 'a missing file appears',
    specifier: './lib/a',
    files: {},
    change: (at) => at.write({ 'src/lib/a.js': NEW })
  },
  {
    title: 'a better candidate appears',
    specifier: './a',
    files: { 'src/a.js': OLD },
    change: (at) => at.write({ 'src/a.mjs': NEW })
  },
  {
    title: 'a file is deleted',
    specifier: './a',
    files: { 'src/a.mjs': OLD, 'src/a.js': NEW },
    change: (at) => at.remove('src/a.mjs')
  },
  {
    title: 'a package is installed',
    specifier: '@s/dep',
    files: {},
    change: (at) => at.write(installed('@s/dep', {}, { 'index.js': NEW }))
  },
  {
    title: 'a nearer copy is installed',
    files: dep({ main: 'old.js' }),
    change: (at) => at.write({ 'src/node_modules/dep/index.js': NEW })
  },
  {
    title: 'an exported file is built',
    files: dep({ exports: './dist/a.js' }),
    change: (at) => at.write({ 'node_modules/dep/dist/a.js': NEW })
  },
  {
    title: 'a broken manifest is mended',
    files: { ...dep({}), 'node_modules/dep/package.json': '{' },
    change: edit({ main: 'new.js' })
  },
  {
    title: 'a script becomes a module',
    files: installed('dep', {}, { 'index.js': OLD }),
    change: (at) => at.write({ 'node_modules/dep/index.js': `${NEW} export {};` }),
    options: { modulesOnly: true }
  },
  {
    title: 'a link takes the place of a folder',
    files: { ...dep({ main: 'old.js' }), 'packages/dep/index.js': NEW },
    change(at) {
      fs.renameSync(at('node_modules/dep'), at('aside'));
      at.write({ 'node_modules/dep': link('../packages/dep') });
    }
  },
  {
    title: 'a folder is moved away',
    files: { ...dep({ main: 'new.js' }), 'src/node_modules/dep/index.js': OLD },
    change: (at) => fs.renameSync(at('src/node_modules/dep'), at('aside'))
  },
  {
    title: 'a link is moved',
    files: { 'v1/index.js': OLD, 'v2/index.js': NEW, 'node_modules/dep': link('../v1') },
    change(at) {
      fs.unlinkSync(at('node_modules/dep'));
      at.write({ 'node_modules/dep': link('../v2') });
    }
  },
  {
    title: 'an extended tsconfig',
    specifier: 'alias',
    files: {
      'old.js': OLD,
      'new.js': NEW,
      'tsconfig.json': { extends: './base.json' },
      'base.json': paths('./old.js')
    },
    change: (at) => at.write({ 'base.json': paths('./new.js') }),
    options: { tsconfig: true }
  },
  {
    title: 'another referenced tsconfig claims the file',
    specifier: 'alias',
    files: {
      'old.js': OLD,
      'new.js': NEW,
      'tsconfig.json': { files: [], references: [{ path: './tools.json' }, { path: './app.json' }] },
      'tools.json': { ...paths('./new.js'), include: ['tools'] },
      'app.json': paths('./old.js')
    },
    change: (at) => at.write({ 'tools.json': paths('./new.js') }),
    options: { tsconfig: true }
  }
].map((change) => ({ specifier: 'dep', ...change }));
