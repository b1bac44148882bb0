import { installed } from '../support/tree.js';
import { dep, row, withCommonjs, testSituations } from './situations.js';

testSituations([
  row(
    'a native addon behind the package that picks it',
    'dep',
    {
      ...dep(
        { optionalDependencies: { 'dep-linux': '1' } },
        { 'index.js': "exports.load = () => require('dep-linux');" }
      ),
      ...installed('dep-linux', { main: 'a.node', os: ['linux'] }, { 'a.node': '\x7fELF\x02 module.exports' })
    },
    'NATIVE_ADDON',
    'List `/^dep(\\/|$)/` in `external`',
    { plugins: withCommonjs }
  )
]);
