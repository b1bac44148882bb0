/** The modules that a program gives the code that it runs. What npm has under these names is a stub or an installer. */
export const PROVIDED_MODULES: ReadonlyMap<string, string> = new Map([
  ['atom', 'Atom'],
  ['bun', 'Bun'],
  ['electron', 'Electron'],
  ['k6', 'k6'],
  ['obsidian', 'Obsidian'],
  ['original-fs', 'Electron'],
  ['photoshop', 'Photoshop'],
  ['uxp', 'Adobe UXP'],
  ['vscode', 'VS Code']
]);
