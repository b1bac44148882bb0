// A situation is a project that goes wrong, with what its user must be told.
import fs from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { stage } from '../support/stage.js';
import { installed } from '../support/tree.js';

export const dep = (manifest, files) => installed('dep', manifest, files);
export const row = (title, specifier, files, code, says, more) => ({
  title,
  specifier,
  files,
  code,
  says: [says].flat(),
  ...more
});
export const isInManual = true;
export const withCommonjs = () => [commonjs()];
export const main = (code) => ({ 'src/main.js': code });
export const PRINTS_HOME = main("import { home } from 'dep'; console.log(home);");
export const HOME = "export const home = '/';";
export const twoCopies = (root, nested) => ({
  ...installed('mid', {}, { 'index.js': root.importer }),
  ...dep({ version: '1.0.0', ...root.manifest }, { 'index.js': 'export {};' }),
  ...installed('dep', { version: '2.0.0' }, nested, 'node_modules/mid/node_modules')
});

const manual = fs.readFileSync(new URL('../../docs/troubleshooting.md', import.meta.url), 'utf8');

/** With `isInManual`, troubleshooting.md must show the message. `isAboutBundle` is for advice on a build with no warning. */
export function testSituations(situations, { isAboutBundle } = {}) {
  describe.each(situations)('$title', (situation) => {
    test('is explained in one log, and each fix ends in a bundle that runs', async () => {
      const { logs, fixes } = await stage(situation);
      expect(logs).toMatchObject([{ pluginCode: situation.code }]);
      for (const text of situation.says) expect(logs[0].message).toContain(text);
      if (situation.isInManual) expect(manual.includes(logs[0].message), logs[0].message).toBe(true);
      for (const text of situation.saysNot ?? []) expect(logs[0].message).not.toContain(text);
      for (const fix of fixes.slice(0, situation.fixesThatRun)) {
        const printed = situation.runsIn === 'nowhere' ? undefined : (situation.prints ?? '');
        expect(
          await stage({ ...situation, advice: logs[0].message }, fix),
          JSON.stringify(fix)
        ).toMatchObject({
          problems: [],
          printed
        });
      }
      if (situation.prints) expect(fixes).not.toEqual([]);
    });
  });

  test.each(isAboutBundle ? [] : situations.filter(({ title }) => !title.includes('several built-ins')))(
    'with only onwarn, $title is explained inside',
    async (situation) => {
      const warnings = [];
      const { problems } = await stage(situation, undefined, {
        onLog: undefined,
        onwarn: ({ message }) => warnings.push(message)
      });
      const text = [...problems, ...warnings].join('\n').replaceAll(process.cwd(), '/app');
      for (const words of situation.says) expect(text).toContain(words);
    }
  );
}
