import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const roots = [];

class Link {
  constructor(target) {
    this.target = target;
  }
}

export const link = (target) => new Link(target);

/** Writes files below `root`. An object becomes JSON, and `link()` a symbolic link. */
export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content instanceof Link) fs.symlinkSync(content.target, file);
    else
      fs.writeFileSync(
        file,
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content)
      );
  }
}

/** Makes a temporary tree and enters it. The result turns a name in the tree into a path. */
export function plant(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tree-')));
  roots.push(root);
  write(root, files);
  process.chdir(root);
  const at = (name = '') => path.join(root, name);
  at.write = (more) => write(root, more);
  at.remove = (name) => fs.rmSync(at(name), { recursive: true });
  at.strip = (text) => text.replaceAll(root + path.sep, '').replaceAll(root, '.');
  return at;
}

/** A tree with a manifest and an importer. */
export const plantApp = (files) => plant({ 'package.json': { name: 'app' }, 'src/main.js': '', ...files });

export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

/** The files of an installed package. Those given by name alone export that name. */
export function installed(name, manifest, files = ['index.js'], folder = 'node_modules') {
  const contents = Array.isArray(files)
    ? Object.fromEntries(files.map((file) => [file, `export default '${name}/${file}';`]))
    : files;
  return under(`${folder}/${name}`, { 'package.json': { name, ...manifest }, ...contents });
}

export function removeTrees() {
  for (const root of roots.splice(0)) fs.rmSync(root, { recursive: true, force: true });
}
