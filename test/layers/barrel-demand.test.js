// Which modules the names reach, on a plain graph.
import { parseAst } from 'rollup/parseAst';
import { expect, test } from 'vitest';
import { Demand } from '../../src/barrels/demand.ts';
import { Stars } from '../../src/barrels/stars.ts';
import { openModule } from '../../src/barrels/waiting.ts';
import { ModuleInterface } from '../../src/syntax/module-interface.ts';

const idOf = (name) => `/node_modules/${name}.js`;
const nameOf = (id) => id.slice('/node_modules/'.length, -3);

/** Names that end in "!" have side effects. `onDisk` is what a file holds before a plugin has changed it. */
function reachedIn(files, onDisk, isLate) {
  const read = (id, changes) => new ModuleInterface({ ...files, ...changes }[nameOf(id)] ?? '', parseAst);
  const stars = new Stars((id) => {
    const code = read(id, onDisk);
    return { names: [...code.own, ...code.passed.keys()], stars: code.stars.map(idOf) };
  });
  const targetOf = (source) => ({ id: idOf(source), moduleSideEffects: source.endsWith('!') });
  const limits = { host: { plugins: [] }, isOnFor: () => true, targetOf };
  const [reached, later] = [[], []];
  const soon = (work) => (isLate ? later.push(work) : work());
  const demand = new Demand(stars, {
    onReached({ id }) {
      reached.push(nameOf(id));
      soon(() => openModule(demand, { ...targetOf(nameOf(id)), meta: {} }, read(id), limits, false));
    },
    onNeeded: (edge) => soon(() => demand.link(edge, idOf(edge.source)))
  });
  demand.addEntry(idOf('main'));
  for (const work of later) work();
  return reached.slice(1).sort().join(' ');
}

const uses = (name) => `import { ${name} } from 'kit'; ${name}();`;
const AB = "export { a } from 'a'; export { b } from 'b';";
const STARS = "export * from 'a'; export * from 'b';";
const LEAVES = { main: uses('a'), a: 'export let a;', b: 'export let b;' };

test.each([
  ['a name reaches its module alone', { kit: AB }, 'a kit'],
  ['a name may be passed on as another', { kit: "export { b as a } from 'b'; export * from 'a';" }, 'b kit'],
  ['a namespace that escapes wants all', { main: "import * as k from 'kit'; f(k);", kit: AB }, 'a b kit'],
  ['and all of each star', { main: "export * from 'kit';", kit: STARS }, 'a b kit'],
  [
    'an import with attributes wants all',
    { main: "import { a } from 'kit' with { x: 'y' };", kit: AB },
    'a b kit'
  ],
  [
    'a name that is only passed on does not run the barrel',
    { kit: `${AB} import { c } from 'c'; c();` },
    'a kit'
  ],
  ['nor one that a star passes on', { kit: `${STARS} import { c } from 'c'; c();` }, 'a kit'],
  ['its own name runs it', { kit: "import { c } from 'c'; export let a = c; export * from 'b';" }, 'c kit'],
  ['so does a name that it lacks', { kit: "import { c } from 'c'; c(); export { b } from 'b';" }, 'c kit'],
  [
    'a barrel that runs loads side effects',
    { kit: "import 'c!'; import 'd'; export let a; export * from 'b';" },
    'c! kit'
  ],
  ['one that does not run leaves them', { kit: `import 'c!'; ${AB}` }, 'a kit'],
  [
    'one with side effects always runs',
    { main: "export { a } from 'kit!';", 'kit!': `${AB} import { c } from 'c'; c();` },
    'a c kit!'
  ],
  [
    'an import that cannot wait is loaded, but gives no name',
    {
      kit: `${AB} import { c } from 'c.svg?raw'; import * as d from 'd' with { x: 'y' };`,
      d: "export * from 'b';"
    },
    'a b d kit'
  ],
  ['a module that cannot be lexed leads nowhere', { kit: 'export { a' }, 'kit'],
  ['only the star that has the name is opened', { kit: STARS }, 'a kit'],
  ['also through another star', { kit: "export * from 'mid'; export * from 'c';", mid: STARS }, 'a kit mid'],
  ['all are opened if none seems to have it', { main: uses('z'), kit: STARS }, 'a b kit'],
  ['and the barrel runs', { main: uses('z'), kit: `${STARS} import { c } from 'c'; c();` }, 'a b c kit'],
  ['no star has a default', { main: "import d from 'kit'; d();", kit: STARS }, 'kit'],
  [
    'stars may run in a circle',
    { main: uses('z'), kit: "export * from 'a';", a: "export * from 'kit';" },
    'a kit'
  ],
  ['a wrong guess opens all', { kit: STARS, a: '', b: 'export let a;' }, 'a b kit', LEAVES],
  [
    'also in the barrels above',
    { kit: "export * from 'mid'; export * from 'c';", mid: STARS, a: '' },
    'a b c kit mid',
    LEAVES
  ],
  ['a guess holds if the name is passed on', { kit: STARS, a: "export { c as a } from 'c';" }, 'a c kit']
])('%s', (_title, files, reached, onDisk) => {
  for (const isLate of [false, true])
    expect(reachedIn({ ...LEAVES, ...files }, onDisk, isLate)).toBe(reached);
});
