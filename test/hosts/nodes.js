// The Nodes that the tests and the benchmark run, as conda-forge builds them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const NODES = {
  18: { version: '18.20.5' },
  20: { version: '20.20.2' },
  24: { version: '24.16.0' },
  26: { version: '26.10.0' },
  windows: { version: '20.20.0', platform: 'win-64' }
};

const folderOf = (name) => path.join(import.meta.dirname, '.cache', `node-${name}`);

export const nodePath = (name) => path.join(folderOf(name), name === 'windows' ? 'node.exe' : 'bin/node');

function isInstalled(name, version) {
  const records = path.join(folderOf(name), 'conda-meta');
  return (
    fs.existsSync(records) && fs.readdirSync(records).some((file) => file.startsWith(`nodejs-${version}-`))
  );
}

export function installNode(name) {
  const { version, platform } = NODES[name];
  if (isInstalled(name, version)) return;
  const args = [
    ...['create', '--quiet', '--yes', '--prefix', folderOf(name)],
    ...['--override-channels', '--channel', 'conda-forge'],
    ...(platform ? ['--platform', platform] : []),
    `nodejs=${version}`
  ];
  const { error, status } = spawnSync('micromamba', args, { stdio: 'inherit' });
  if (error) throw new Error(`Installing Node ${version} needs micromamba on the PATH: ${error.message}`);
  if (status !== 0) throw new Error(`micromamba could not install Node ${version} into ${folderOf(name)}.`);
}
