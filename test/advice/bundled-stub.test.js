import { installed } from '../support/tree.js';
import { main, row, testSituations, withCommonjs } from './situations.js';

const FILES = {
  ...main("import { app } from 'electron'; console.log(app);"),
  ...installed('electron', {}, { 'index.js': "module.exports = '/path/of/the/program';" })
};
const more = { runsIn: 'nowhere', saysNot: ['plugin-commonjs'] };
const says = ['provided by Electron', 'List `/^electron(\\/|$)/` in `external`'];

testSituations(
  [
    row('a stub that is bundled', 'electron', FILES, 'PROVIDED_MODULE', says, {
      ...more,
      plugins: withCommonjs
    })
  ],
  { isAboutBundle: true }
);
testSituations([row('a stub that Rollup cannot read', 'electron', FILES, 'PROVIDED_MODULE', says, more)]);
