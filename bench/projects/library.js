// The library is RxJS, from the TypeScript sources in its package.
import fs from 'node:fs';
import path from 'node:path';

export const LIBRARY = path.join(import.meta.dirname, '.cache/library');

export function plantLibrary() {
  const compilerOptions = { module: 'esnext', target: 'es2017', moduleResolution: 'bundler', types: [] };
  fs.cpSync(path.join(import.meta.dirname, 'node_modules/rxjs/src'), path.join(LIBRARY, 'src'), {
    recursive: true
  });
  fs.writeFileSync(
    path.join(LIBRARY, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include: ['src/**/*.ts'] })
  );
}
