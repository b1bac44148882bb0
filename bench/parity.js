// Bundles each app with upstream and with this plugin, and compares every import and the code.
import { isDeepStrictEqual } from 'node:util';
import { CONTENDERS } from './contenders.js';
import { isOwnImport, recordApp } from './corpus.js';
import { APPS } from './recordings.js';

const keyOf = ({ specifier, importer, isRequire }) =>
  `${isRequire ? 'require' : 'import'} "${specifier}" in ${importer}`;

/** Upstream leaves the flag out for the empty module, where we say null. Rollup reads both alike. */
const normalise = (answer) =>
  answer ? { id: answer.id, sideEffects: answer.moduleSideEffects ?? null } : answer;

/** The documented correction that accounts for a difference, if one does. */
function correctionFor({ specifier, importer }, theirs, ours) {
  const isSameFile = theirs && ours && theirs.id === ours.id;
  const gainsFlag = isSameFile && theirs.sideEffects === null;
  return isOwnImport(specifier, importer) && gainsFlag
    ? 'corrected (sideEffects through self-references and # imports)'
    : undefined;
}

let failures = 0;
for (const app of APPS) {
  const upstream = await recordApp(app, CONTENDERS.upstream());
  const ours = await recordApp(app, CONTENDERS.ours());
  const ourAnswers = new Map(ours.imports.map((record) => [keyOf(record), normalise(record.answer)]));
  let corrected = 0;
  let wrong = 0;
  for (const record of upstream.imports) {
    const [expected, actual] = [normalise(record.answer), ourAnswers.get(keyOf(record))];
    if (isDeepStrictEqual(expected, actual)) continue;
    const correction = correctionFor(record, expected, actual);
    if (correction) corrected++;
    else wrong++;
    console.log(`${correction ?? 'DIFFERENT'}: ${keyOf(record)}`, { upstream: expected, ours: actual });
  }
  const isSameCode = upstream.code === ours.code;
  if (wrong > 0 || (!isSameCode && corrected === 0)) failures++;
  console.log(
    `${app}: ${upstream.imports.length} imports, ${corrected} corrected, ${wrong} different; ` +
      `the bundle (${ours.code.length} characters) ${isSameCode ? 'is identical' : 'differs'}`
  );
}
process.exitCode = failures > 0 ? 1 : 0;
