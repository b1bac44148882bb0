// How often style sheets load in upstream's order, on generated trees for which upstream keeps one order.
// SEED picks other trees.
import fc from 'fast-check';
import { rollup } from 'rollup';
import { nodeResolve as upstream } from 'upstream';
import { nodeResolve } from '../dist/index.js';
import { plant, removeTrees } from '../test/support/tree.js';
import { printTable } from './measure.js';
import { layOut, styledTrees } from './styled-trees.js';

const [TREES, REFERENCE_BUILDS, MEASURED_BUILDS] = [300, 10, 5];

async function sheetOrders(resolver, builds) {
  const orders = [];
  while (orders.length < builds) {
    const sheets = [];
    const recorder = {
      name: 'sheets',
      transform: (_code, id) => void (id.endsWith('.css') && sheets.push(id))
    };
    await rollup({ input: 'src/main.js', plugins: [resolver(), recorder], onLog() {} });
    orders.push(sheets.join());
  }
  return orders;
}

const contenders = { ours: nodeResolve, 'upstream again': upstream };
const agreeing = { ours: 0, 'upstream again': 0 };
let stable = 0;
for (const tree of fc.sample(styledTrees, { seed: Number(process.env.SEED ?? 1610), numRuns: TREES })) {
  plant(layOut(tree));
  const [wanted, ...others] = new Set(await sheetOrders(upstream, REFERENCE_BUILDS));
  if (others.length === 0) {
    stable++;
    for (const [name, resolver] of Object.entries(contenders))
      agreeing[name] += (await sheetOrders(resolver, MEASURED_BUILDS)).filter(
        (order) => order === wanted
      ).length;
  }
  process.chdir('..');
  removeTrees();
}
printTable(
  `Builds with upstream's order of style sheets, on ${stable} of ${TREES} trees, Node ${process.versions.node}`,
  Object.keys(agreeing),
  [Object.values(agreeing).map((count) => `${((100 * count) / stable / MEASURED_BUILDS).toFixed(1)}%`)]
);
