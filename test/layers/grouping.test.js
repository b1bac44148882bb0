import { expect, test } from 'vitest';
import { group } from '../../src/diagnostics/grouping.ts';

const INSTALL = { kind: 'install' };
const EXTERNAL = { kind: 'external', pattern: /^x/ };
const failed = (specifier, fixes, more) => ({
  code: 'A',
  cause: `${specifier} fails`,
  fixes,
  request: { specifier, importer: 'main.js' },
  ...more
});
const summaryOf = (...findings) =>
  group(findings).map(({ finding, others }) => [finding.request?.specifier ?? finding.cause, ...others]);

test('imports that one step mends share a group, whatever their order', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => failed(name, [INSTALL]));
  expect([summaryOf(c, a, b, b), summaryOf(a, b, c), summaryOf(b, c, a)]).toEqual(
    Array(3).fill([['a', 'b', 'c']])
  );
});

test('the first importer speaks for an import', () => {
  const from = (importer) => failed('a', [INSTALL], { request: { specifier: 'a', importer } });
  expect(group([from('y.js'), from('x.js')])).toMatchObject([
    { finding: { request: { importer: 'x.js' } }, others: [] }
  ]);
});

test('a group keeps only the fixes that mend every import', () => {
  const fixesOf = (...findings) => group(findings)[0].finding.fixes;
  const [a, b] = ['a', 'b'].map((name) => failed(name, [INSTALL, EXTERNAL]));
  expect(fixesOf(a, b)).toEqual([INSTALL, EXTERNAL]);
  expect(fixesOf(a, b, failed('c', [INSTALL]))).toEqual([INSTALL]);
  expect(fixesOf(a, failed('a', [INSTALL], { request: { specifier: 'a', importer: 'other.js' } }))).toEqual([
    INSTALL,
    EXTERNAL
  ]);
});

test('one build mends all the files that it brings forth, but only in its folder', () => {
  const build = (name, folder) => failed(name, [{ kind: 'build', folder, file: name }]);
  expect(summaryOf(build('a', 'ui'), build('b', 'ui'), build('c', 'db'))).toEqual([['a', 'b'], ['c']]);
});

test.each([
  ['another code', failed('a', [INSTALL]), failed('b', [INSTALL], { code: 'B' })],
  ['another first fix', failed('a', [INSTALL, EXTERNAL]), failed('b', [EXTERNAL, INSTALL])],
  ['a spelling', ...['a', 'b'].map((name) => failed(name, [{ kind: 'write', specifier: 'c' }]))],
  ['two names with no fix', ...['a', 'b'].map((name) => failed(name, [], { cause: 'broken' }))],
  ['no failed import', ...['a', 'b'].map((cause) => ({ code: 'A', cause, fixes: [INSTALL] }))]
])('%s keeps findings apart', (_title, ...findings) =>
  expect(summaryOf(...findings)).toEqual([['a'], ['b']])
);

test('two paths to one missing file share a group', () => {
  expect(summaryOf(...['./a', '../a'].map((name) => failed(name, [], { cause: 'gone' })))).toEqual([
    ['../a', './a']
  ]);
});

test("a finding's own key wins, and failed imports come first", () => {
  const notices = ['z', 'y', 'x'].map((cause) => ({
    code: 'B',
    cause,
    fixes: [],
    key: { isLast: cause === 'x' }
  }));
  expect(summaryOf(...notices, failed('a', []))).toEqual([['a'], ['z'], ['x']]);
});
