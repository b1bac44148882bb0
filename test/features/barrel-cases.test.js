import commonjs from '@rollup/plugin-commonjs';
import { describe, expect, test } from 'vitest';
import { nodeResolve } from 'rollup-plugin-fast-resolve';
import { BARREL_CASES, buildBarrels, run } from '../support/barrels.js';
import { plant } from '../support/tree.js';

describe.each(BARREL_CASES)(
  '$name',
  ({ files, options, prints, skippable, variant, commonjs: needsCommonjs }) => {
    const on = { lazyBarrels: true, ...options };

    test.each(needsCommonjs ? [true] : [true, false])('with commonjs: %s', async (hasCommonjs) => {
      plant(files);
      const beside = () => ({ after: hasCommonjs ? [commonjs()] : [] });
      const [whole, lazy] = [await buildBarrels({}, beside()), await buildBarrels(on, beside())];
      expect([lazy.error, run(lazy.chunks), lazy.kept]).toEqual([undefined, prints, whole.kept]);
      expect(lazy.loaded.filter((file) => skippable.includes(file))).toEqual([]);
      expect(JSON.stringify([lazy.chunks, lazy.warnings, lazy.infos])).not.toContain('skippedByLazyBarrels');
    });

    if (variant === undefined) return;
    test(variant.what, async () => {
      const at = plant(files);
      const plugin = nodeResolve(on);
      const more = { before: variant.plugin ? [(0, eval)(variant.plugin)] : [], output: variant.output };
      const { cache } = await buildBarrels(plugin, more);
      at.write(variant.edit ?? {});
      const [whole, lazy] = [await buildBarrels({}, more), await buildBarrels(plugin, { ...more, cache })];
      const namesOf = ({ chunks }) => chunks.map(({ fileName }) => fileName).sort();
      expect([run(lazy.chunks), namesOf(lazy)]).toEqual([variant.prints, namesOf(whole)]);
    });
  }
);
