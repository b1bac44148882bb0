import fs from 'node:fs';
import { link, plant } from './tree.js';

const SAMPLES = JSON.parse(fs.readFileSync(new URL('../../fixtures/samples.json', import.meta.url)));

/** Plants one of the projects in fixtures/samples.json, below `folder` if it has files beside it. */
export function plantSample(id, folder = '.') {
  const { files, options } = SAMPLES[id];
  const entries = Object.entries(files).map(([name, content]) => [
    `${folder}/${name}`,
    content.$link ? link(content.$link) : content
  ]);
  const at = plant(Object.fromEntries(entries));
  process.chdir(folder);
  return { at, options };
}
