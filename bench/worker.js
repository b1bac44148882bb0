// One measurement in a fresh process: worker.js resolve|build|idle CONTENDER APP
import { CONTENDERS } from './contenders.js';
import { readRecording, startHost, toQuestions } from './recordings.js';

const [mode, contender, app] = process.argv.slice(2);
const imports = readRecording(app);
const questions = toQuestions(imports);

function assertAgreement(answers) {
  imports.forEach(({ specifier, importer, answer }, index) => {
    const [expected, actual] = [answer, answers[index]].map((result) => (result ? result.id : result));
    if (expected !== actual)
      throw new Error(`${contender} gave ${actual} for "${specifier}" in ${importer}, not ${expected}`);
  });
}

async function measureResolving() {
  const start = performance.now();
  const replay = await startHost(CONTENDERS[contender](imports));
  const loaded = performance.now();
  const coldAnswers = await replay(questions);
  const cold = performance.now();
  const warmAnswers = await replay(questions);
  const warm = performance.now();
  assertAgreement(coldAnswers);
  assertAgreement(warmAnswers);
  return { load: loaded - start, cold: cold - start, warm: warm - cold };
}

async function measureBuild() {
  const { createHash } = await import('node:crypto');
  const { bundleApp } = await import('./corpus.js');
  const start = performance.now();
  const code = await bundleApp(app, CONTENDERS[contender](imports));
  return { build: performance.now() - start, hash: createHash('sha256').update(code).digest('hex') };
}

const MODES = { resolve: measureResolving, build: measureBuild };
console.log(JSON.stringify({ ...(await MODES[mode]()), memory: process.resourceUsage().maxRSS / 1024 }));
