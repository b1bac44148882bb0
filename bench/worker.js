// One measurement in a fresh process: worker.js resolve|build|grow|grow-cached|scenario CONTENDER APP
import fs from 'node:fs';
import { CONTENDERS } from './contenders.js';
import { readRecording, startHost, toQuestions } from './recordings.js';

const [mode, contender, app] = process.argv.slice(2);
const imports = mode === 'scenario' ? [] : readRecording(app);
const questions = toQuestions(imports);

// Filling the table is not part of its time.
const table = contender.endsWith('table') ? CONTENDERS[contender](imports) : undefined;
const create = () => table ?? CONTENDERS[contender]();

function assertAgreement(answers) {
  imports.forEach(({ specifier, importer, answer }, index) => {
    const [expected, actual] = [answer, answers[index]].map((result) => result?.id ?? result);
    if (expected !== actual)
      throw new Error(`${contender} gave ${actual} for "${specifier}" in ${importer}, not ${expected}`);
  });
}

async function measureResolving() {
  const start = performance.now();
  const replay = await startHost(create());
  const coldAnswers = await replay(questions);
  const cold = performance.now();
  const warmAnswers = await replay(questions);
  const warm = performance.now();
  assertAgreement(coldAnswers);
  assertAgreement(warmAnswers);
  return { cold: cold - start, warm: warm - cold };
}

async function measureBuild() {
  const { createHash } = await import('node:crypto');
  const { bundleApp } = await import('./corpus.js');
  const start = performance.now();
  const code = await bundleApp(app, create());
  return { build: performance.now() - start, hash: createHash('sha256').update(code).digest('hex') };
}

async function measureGrowth() {
  const replay = await startHost(create(), { isCached: mode === 'grow-cached' });
  const heapNow = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const before = heapNow();
  const start = performance.now();
  const answers = await replay(questions);
  const time = performance.now() - start;
  assertAgreement(answers);
  answers.length = 0;
  const heap = heapNow() - before;
  // Keeps the plugin alive until its memory has been counted.
  await replay([]);
  return { time, heap };
}

/** In MiB. On Linux `maxRSS` starts at the parent's, so ask the kernel for this program's own. */
function peakMemory() {
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  return (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

const scenario = async () => (await import('./scenarios.js')).SCENARIOS[app].run(contender);
const MODES = {
  scenario,
  resolve: measureResolving,
  build: measureBuild,
  grow: measureGrowth,
  'grow-cached': measureGrowth
};
console.log(JSON.stringify({ ...(await MODES[mode]()), memory: peakMemory() }));
